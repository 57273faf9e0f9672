/** Does ahead of time all of a token's work that does not depend on the submit. */

import * as core from "#core";
import { attempt } from "../shared.ts";

/** Chrome compiles Wasm at its first call, and gives a script's function its caches at the eighth. */
const REHEARSALS = 12;
/** Long enough for a submit's own work to be over. */
const DELAY_MS = 500;
/** A submit makes two tokens. */
const NONCES = 2;

/** The form being submitted is ours, and its token goes nowhere. */
export let rehearsing = false;
let stage: ShadowRoot | undefined;
/** Slow steps that are left, one for each task: with no JIT, one takes about 90 ms. */
let steps = 0;
let timer = 0;

/** For each visit, once it has its ticket. */
export function getReady(): void {
  steps = NONCES + 2;
  for (let turn = 0; turn < REHEARSALS; turn++) setTimeout(attempt, 0, prepare);
}

/** Each new kind of record brings code that has not run yet. */
export function stayReady({ type }: Event): void {
  if (type.endsWith("up")) prepareLater();
}

export function spendNonce(): void {
  steps = NONCES;
  prepareLater();
}

function prepareLater(): void {
  if (!timer) timer = window.setTimeout(attempt, DELAY_MS, prepare);
}

function prepare(): void {
  timer = 0;
  attempt(rehearse);
  if (!steps) return;
  // A rehearsal does not reach the code that signs, so a visit's first nonce goes to that.
  if (steps-- === NONCES + 1) core.token("", 0, 0);
  // Most of a signature's cost does not depend on what is signed.
  else core.prepareToken(random());
  prepareLater();
}

/** The loader guards every shadow root. This one is in no document, so no event leaves it. */
function rehearse(): void {
  const form = document.createElement("form");
  form.dataset.kinesic = "";
  (stage ??= document.createElement("p").attachShadow({ mode: "open" })).replaceChildren(form);
  rehearsing = true;
  // The page may have given either global another meaning.
  attempt(() => form.dispatchEvent(new UIEvent("submit")) && new FormData(form));
  rehearsing = false;
}

export function random(): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(32));
}
