/** A plain form-filling script: straight lines, dead-centre clicks and evenly spaced keys. */

import { find } from "./dom.ts";

const VALUES = { name: "Sample Visitor", email: "visitor@example.com", password: "made-up-4-demo" };
const MOVE_STEPS = 20;
const MOVE_MS = 16;
const KEY_MS = 50;

interface Point {
  clientX: number;
  clientY: number;
}

export async function fillByScript(): Promise<void> {
  const status = find("#status", HTMLElement);
  const resting = status.textContent;
  status.textContent = "A script is filling the form…";
  const pointer = new Pointer();
  for (const [name, value] of Object.entries(VALUES)) {
    const field = find(`#${name}`, HTMLInputElement);
    await pointer.press(field);
    await type(field, value);
  }
  const button = find("[data-kinesic] button", HTMLButtonElement);
  await pointer.press(button);
  pointer.remove();
  status.textContent = resting;
  button.click();
}

class Pointer {
  private at: Point = { clientX: 40, clientY: 120 };
  private readonly ring = document.createElement("div");

  constructor() {
    this.ring.className = "cursor";
    document.body.append(this.ring);
  }

  async press(target: HTMLElement): Promise<void> {
    target.scrollIntoView({ block: "nearest" });
    const { x, y, width, height } = target.getBoundingClientRect();
    for (let left = MOVE_STEPS; left > 0; left--) {
      this.at.clientX += (x + width / 2 - this.at.clientX) / left;
      this.at.clientY += (y + height / 2 - this.at.clientY) / left;
      this.ring.style.transform = `translate(${this.at.clientX}px, ${this.at.clientY}px)`;
      this.fire("pointermove", target);
      await pause(MOVE_MS);
    }
    this.fire("pointerdown", target);
    target.focus();
    this.fire("pointerup", target);
  }

  remove(): void {
    this.ring.remove();
  }

  private fire(name: string, target: Element): void {
    target.dispatchEvent(
      new PointerEvent(name, { ...this.at, bubbles: true, pointerType: "mouse" }),
    );
  }
}

async function type(field: HTMLInputElement, text: string): Promise<void> {
  field.value = "";
  for (const key of text) {
    field.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    field.value += key;
    field.dispatchEvent(
      new InputEvent("input", { data: key, inputType: "insertText", bubbles: true }),
    );
    field.dispatchEvent(new KeyboardEvent("keyup", { key, bubbles: true }));
    await pause(KEY_MS);
  }
}

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
