/** Starts the Wasm core and serves the loader. */

import * as core from "#core";
import { importPart } from "../assets.ts";
import type { Runtime, Settings } from "../contract.ts";
import { ignore, instantiate } from "../shared.ts";
import { openBacklog } from "./backlog.ts";
import { openCourier } from "./courier.ts";
import { readEnvironment } from "./environment.ts";
import { type Keep, openExtras } from "./extras.ts";
import { countFilled, describe } from "./fields.ts";
import { getReady, random, rehearsing, spendNonce, stayReady } from "./readiness.ts";
import { openTokens } from "./tokens.ts";
import { work } from "./work.ts";

let visits = 0;

export async function beginVisit(
  settings: Settings,
  response: Promise<Response>,
  consent: AbortSignal,
): Promise<Runtime> {
  const { base } = settings;
  // Wasm may be switched off, forbidden by the page's policy, or filtered by a proxy.
  const fallBack = async () => (await importPart(base, "fallback")).default(core.imports);
  const extras = openExtras(settings, core.keep as Keep, consent);
  const instance = await instantiate(response, core.imports).catch(fallBack);
  const environment = await readEnvironment(settings, consent);
  await extras.started();
  // The loader no longer waits for this runtime, and may have started another.
  if (consent.aborted) return new Promise(ignore);
  core.attach(instance);
  core.begin(random());
  core.keep(environment, false);
  // The visit's key and records are in the instance's memory, and go with it.
  consent.addEventListener("abort", () => {
    core.attach({});
  });
  // What was typed before consent left no events, as if a script had filled it in.
  const unseen = (visits++ || settings.consent === "required") && countFilled();
  const courier = openCourier(settings, consent);
  void courier.connect().then(getReady);
  // The work is then done while the visitor fills the form.
  const shown = document.querySelector("[data-kinesic-work]")?.getAttribute("data-kinesic-work");
  if (shown) void work(base, shown);
  const { observe, flush } = openBacklog((event, context) => {
    if (consent.aborted) return;
    core.observe(event, describe(event, context, extras.takes(event, context)));
    courier.noteEvent(event, context);
    stayReady(event);
  });
  const gather = () => {
    if (!rehearsing) {
      flush();
      courier.noteToken();
      spendNonce();
    }
    extras.lend(!rehearsing);
  };
  return {
    ...openTokens(gather, !!unseen),
    work: (puzzle) => work(base, puzzle),
    observe,
    ready: courier.ready,
    connect: courier.connect,
    account: extras.noteAccount,
    async records() {
      const inspector = await importPart(base, "inspector");
      if (consent.aborted) return [];
      flush();
      extras.lend(true);
      return inspector.decodeRecords(base, core.records());
    },
  };
}
