/** What stands in for a vendor's widget. It shows nothing, and is always solved. */

import { call } from "./page.ts";
import type { Tokens } from "./tokens.ts";

/** A minute short of a token's life. */
const STALE_MS = 240_000;

/** The arguments of `render`, over the container's `data-` attributes. */
export interface Parameters {
  sitekey?: string;
  action?: string;
  callback?: unknown;
  size?: string;
  execution?: string;
  "response-field"?: boolean | string;
  "response-field-name"?: string;
}

export class Widget {
  private readonly fields: HTMLInputElement[];
  private readonly form: HTMLFormElement | null;
  /** It answers only when it is executed. */
  private readonly onDemand: boolean;
  /** It was there before the form was filled, so its first answer vouches for nothing. */
  private readonly early: boolean;
  /** `edits` is -1 if the visitor has not acted since. */
  private answered?: { edits: number; atMs: number };
  /** Counts resets, each of which cancels an answer on its way. */
  private round = 0;

  constructor(
    readonly container: HTMLElement,
    public parameters: Parameters,
    fieldNames: string[],
    private readonly tokens: Tokens,
  ) {
    const { size, execution, "response-field": wanted, "response-field-name": name } = parameters;
    const isButton = container.matches("button,input");
    this.onDemand = isButton || size === "invisible" || execution === "execute";
    this.early = !tokens.edits;
    this.form = container.closest("form");
    const names = String(wanted) === "false" ? [] : name ? [name] : fieldNames;
    this.fields = names.map((each) => this.createField(each));
    container[isButton ? "after" : "append"](...this.fields);
    if (isButton) container.addEventListener("click", this.onPress);
    if (names[0] && this.form && !this.form.matches("[data-kinesic]")) {
      this.form.setAttribute("data-kinesic", parameters.action ?? "");
      this.form.setAttribute("data-kinesic-field", names[0]);
    }
    this.reset();
  }

  /** Empty until it has answered, and then a new token each time. */
  response(): string {
    return this.answered ? this.tokens.now(this.parameters.action) : "";
  }

  async execute(): Promise<string> {
    const round = ++this.round;
    const token = await this.tokens.next(this.parameters.action);
    if (round === this.round) this.answer(token, -1);
    return token;
  }

  reset(): void {
    this.round++;
    this.answered = undefined;
    for (const field of this.fields) field.defaultValue = "";
    if (!this.onDemand) void this.execute();
  }

  remove(): void {
    this.round++;
    this.container.removeEventListener("click", this.onPress);
    for (const field of this.fields) field.remove();
    if (this.form?.getAttribute("data-kinesic-field") === this.fields[0]?.name) {
      this.form?.removeAttribute("data-kinesic");
      this.form?.removeAttribute("data-kinesic-field");
    }
  }

  /**
   * Answers again if the page holds a token that is old, or that misses the form's filling. A page
   * that renders only when it is about to send is not called twice: it would send twice.
   */
  refresh(): void {
    if (this.onDemand || !this.answered) return;
    const { edits, atMs } = this.answered;
    const outdated = this.early && edits !== this.tokens.edits;
    if (outdated || Date.now() - atMs > STALE_MS) this.answer(this.response(), this.tokens.edits);
  }

  private answer(token: string, edits: number): void {
    this.answered = { edits, atMs: Date.now() };
    for (const field of this.fields) field.defaultValue = token;
    call(this.parameters.callback, token);
  }

  private readonly onPress = (event: Event) => {
    event.preventDefault();
    void this.execute();
  };

  private createField(name: string): HTMLInputElement {
    const field = Object.assign(document.createElement("input"), { type: "hidden", name });
    // Pages written for reCAPTCHA find the first field by this id.
    if (!document.getElementById(name)) field.id = name;
    return field;
  }
}
