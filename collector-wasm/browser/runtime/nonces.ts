/** Most of a signature's cost does not depend on what is signed, so it is paid before the submit. */

import * as core from "#core";
import { attempt } from "../shared.ts";

/** Long enough for a submit's own work to be over. */
const DELAY_MS = 500;
/** A submit makes two tokens: Chrome reads the form again for its `navigate` event. */
const NONCES = 2;

let timers: number[] = [];

/** Browsers compile Wasm at its first call, so the visit's first token is made for nobody. */
export function compileSigning(): void {
  attempt(() => core.token("", 0, 0));
  prepareNonces();
}

/** Each gets a task of its own: with no JIT, one takes about 90 ms. */
export function prepareNonces(): void {
  timers.forEach(clearTimeout);
  const prepare = () => {
    core.prepareToken(random());
  };
  timers = Array.from({ length: NONCES }, () => window.setTimeout(attempt, DELAY_MS, prepare));
}

export function random(): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(32));
}
