/** Starts the Wasm core and serves the loader. */

import * as core from "#core";
import { importPart } from "../assets.ts";
import type { Runtime, Settings } from "../contract.ts";
import { ignore } from "../shared.ts";
import { openBacklog } from "./backlog.ts";
import { startCore } from "./core.ts";
import { openCourier } from "./courier.ts";
import { readEnvironment } from "./environment.ts";
import { type Keep, openExtras } from "./extras.ts";
import { countFilled, describe } from "./fields.ts";
import { compileSigning, prepareNonces, random } from "./nonces.ts";
import { showField } from "./token-field.ts";
import { tokenMaker } from "./tokens.ts";
import { work } from "./work.ts";

let visits = 0;

export async function beginVisit(
  settings: Settings,
  response: Promise<Response>,
  consent: AbortSignal,
): Promise<Runtime> {
  const { base } = settings;
  const extras = openExtras(settings, core.keep as Keep, consent);
  await startCore(base, response);
  const environment = await readEnvironment(settings, consent);
  await extras.started();
  // The loader no longer waits for this runtime, and may have started another.
  if (consent.aborted) return new Promise(ignore);
  core.begin(random(), environment);
  consent.addEventListener("abort", core.end);
  // What was typed before consent left no events, as if a script had filled it in.
  const unseen = (visits++ || settings.consent === "required") && countFilled();
  const courier = openCourier(settings, consent);
  void courier.connect().then(compileSigning);
  // The work is then done while the visitor fills the form.
  const shown = document.querySelector("[data-kinesic-work]")?.getAttribute("data-kinesic-work");
  if (shown) void work(base, shown);
  const { observe, flush } = openBacklog((event, context) => {
    if (consent.aborted) return;
    core.observe(event, describe(event, context, extras.takes(event, context)));
    courier.noteEvent(event, context);
  });
  const gather = () => {
    flush();
    extras.lend();
    courier.noteToken();
    prepareNonces();
  };
  return {
    token: tokenMaker(gather, !!unseen),
    showField,
    work: (puzzle) => work(base, puzzle),
    observe,
    ready: courier.ready,
    connect: courier.connect,
    account: extras.noteAccount,
    async records() {
      const inspector = await importPart(base, "inspector");
      if (consent.aborted) return [];
      flush();
      extras.lend();
      return inspector.decodeRecords(base, core.records());
    },
  };
}
