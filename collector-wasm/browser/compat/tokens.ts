/**
 * Tokens for code that was written for a CAPTCHA. Such code often asks as the page loads and sends
 * much later, but a token vouches only for what came before it.
 */

import type { Kinesic } from "../contract.ts";
import { listen } from "../loader/roots.ts";
import { UNAVAILABLE } from "../shared.ts";
import { beforeSending } from "./page.ts";

const MAX_REMEMBERED = 100;

export class Tokens {
  /** How many `input` events the page has had. */
  edits = 0;
  /** The action of each token that the page was given. */
  private readonly given = new Map<string, string | undefined>();

  constructor(private readonly kinesic: Kinesic) {
    listen(window, "input", () => this.edits++);
    beforeSending(() => {
      this.renewStored();
    });
    const consent = kinesic.consent.bind(kinesic);
    kinesic.consent = (given) => {
      consent(given);
      if (!given) this.renewStored();
    };
  }

  async next(action?: string): Promise<string> {
    return this.give(await this.kinesic.token(action), action);
  }

  now(action?: string): string {
    return this.give(this.kinesic.tokenNow(action), action);
  }

  private give(made: string, action?: string): string {
    const token = made || UNAVAILABLE;
    this.given.set(token, action);
    return token;
  }

  /** Replaces the tokens that the page has put into fields of its own. */
  private renewStored(): void {
    const fields = document.querySelectorAll<HTMLInputElement>("input[type=hidden]");
    for (const field of fields) {
      const stored = field.defaultValue;
      if (this.given.has(stored)) field.defaultValue = this.now(this.given.get(stored));
    }
    for (const old of [...this.given.keys()].slice(0, -MAX_REMEMBERED)) this.given.delete(old);
  }
}
