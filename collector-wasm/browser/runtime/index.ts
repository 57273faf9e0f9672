/** The second stage: starts the Wasm core and serves the loader. */

import * as core from "#core";
import { fetchAsset, importPart } from "../assets.ts";
import type { RuntimeModule } from "../contract.ts";
import { BUILD, attempt, ignore, instantiate, warnOnce } from "../shared.ts";
import { openBacklog } from "./backlog.ts";
import { openCourier } from "./courier.ts";
import { readEnvironment } from "./environment.ts";
import { openExtras } from "./extras.ts";
import { countFilled, describe } from "./fields.ts";
import { asText, base64Url, cut } from "./text.ts";
import { showField } from "./token-field.ts";
import { solver, work } from "./work.ts";

const MAX_ACTION_BYTES = 64;
/** Long enough for a submit's own work to be over. */
const PREPARE_DELAY_MS = 500;

let visits = 0;

export const start: RuntimeModule["start"] = async (
  settings,
  prefetched,
  consent = new AbortController().signal,
) => {
  const { base } = settings;
  const response =
    prefetched?.build === BUILD ? prefetched.response : fetchAsset(base, "core.wasm");
  // Wasm may be switched off, forbidden by the page's policy, or filtered by a proxy.
  const fallBack = async () => (await importPart(base, "fallback")).default(core.imports);
  const extras = openExtras(settings, keep, consent);
  const instance = await instantiate(response, core.imports).catch(fallBack);
  const environment = await readEnvironment(settings, consent);
  await extras.started();
  // The loader no longer waits for this runtime, and may have started another.
  if (consent.aborted) return new Promise(ignore);
  core.attach(instance);
  core.begin(random());
  keep(environment);
  // The visit's key and records are in the instance's memory, and go with it.
  consent.addEventListener("abort", () => {
    core.attach({});
  });
  // What was typed before consent left no events, as if a script had filled it in.
  const unseen = (visits++ || settings.consent === "required") && countFilled();
  const courier = openCourier(settings, consent);
  let preparing: number;
  // Code is compiled when it first runs, which would be most of what a submit waits for. Regular
  // expressions are compiled again at their second use.
  const rehearse = () => {
    extras.lend(false);
    base64Url(core.token(cut("", 0), countFilled(document.forms[0]), 0));
  };
  void courier.connect().then(() => {
    for (const step of [rehearse, rehearse, prepareTokens]) setTimeout(attempt, 0, step);
  });
  // The work is then done while the visitor fills the form.
  const shown = document.querySelector("[data-kinesic-work]")?.getAttribute("data-kinesic-work");
  if (shown) void work(base, shown);
  const { observe, flush } = openBacklog((event, context) => {
    if (consent.aborted) return;
    core.observe(event, describe(event, context, extras.takes(event, context)));
    courier.noteEvent(event, context);
  });
  return {
    work: (puzzle) => work(base, puzzle),
    observe,
    showField,
    ready: courier.ready,
    connect: courier.connect,
    account: extras.noteAccount,
    token(given, form, prefilled, puzzle) {
      const action = asText(given) || "submit";
      const fitted = cut(action, MAX_ACTION_BYTES);
      if (fitted !== action) warnOnce(`a long action was cut to "${fitted}".`);
      const proof = solver?.proof(puzzle ?? "") ?? "";
      const filled = unseen ? -1 : countFilled(form, prefilled);
      flush();
      extras.lend(true);
      courier.noteToken();
      clearTimeout(preparing);
      preparing = window.setTimeout(attempt, PREPARE_DELAY_MS, prepareTokens);
      const token = base64Url(core.token(fitted, filled, proof.length));
      return token && token + proof;
    },
    async records() {
      const inspector = await importPart(base, "inspector");
      if (consent.aborted) return [];
      flush();
      extras.lend(true);
      return inspector.decodeRecords(base, core.records());
    },
  };
};

function keep(record: number[], inProgress = false): void {
  core.keep(record, inProgress);
}

/**
 * Most of a signature's cost does not depend on what is signed, so no submit waits for it. One
 * submit can take two tokens: Chrome reads the form again for its `navigate` event.
 */
function prepareTokens(): void {
  core.prepareToken(random());
  core.prepareToken(random());
}

function random(): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(32));
}
