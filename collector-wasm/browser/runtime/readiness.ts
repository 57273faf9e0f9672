/** Does ahead of time all of a token's work that does not depend on the submit. */

import * as core from "#core";
import { attempt } from "../shared.ts";

/** Chrome compiles Wasm at its first call, and gives a script's function its caches at the eighth. */
const REHEARSALS = 12;
/** Long enough for a submit's own work to be over. */
const DELAY_MS = 500;

/** The form being submitted is ours, and its token goes nowhere. */
export let rehearsing = false;
let stage: ShadowRoot | undefined;
let prepared = false;
let timer = 0;

/** For each visit, once it has its ticket. */
export function getReady(): void {
  prepared = false;
  for (let turn = 0; turn < REHEARSALS; turn++) setTimeout(attempt, 0, prepare);
}

/** Each new kind of record brings code that has not run yet. */
export function stayReady({ type }: Event): void {
  if (type.endsWith("up")) prepareLater();
}

export function spendNonce(): void {
  prepared = false;
  prepareLater();
}

function prepareLater(): void {
  if (!timer) timer = window.setTimeout(attempt, DELAY_MS, prepare);
}

function prepare(): void {
  timer = 0;
  attempt(rehearse);
  if (prepared) return;
  // A rehearsal does not reach the code that signs.
  core.token("", 0, 0);
  // Most of a signature's cost does not depend on what is signed. A submit takes two.
  core.prepareToken(random());
  core.prepareToken(random());
  prepared = true;
}

/** The loader guards every shadow root. This one is in no document, so the page sees nothing. */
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
