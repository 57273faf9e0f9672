/** The second stage: starts the Wasm core and serves the loader. */

import * as core from "#core";
import { fetchAsset, importPart } from "../assets.ts";
import type { RuntimeModule } from "../contract.ts";
import { BUILD, instantiate, warnOnce } from "../shared.ts";
import { openBacklog } from "./backlog.ts";
import { openCourier } from "./courier.ts";
import { readEnvironment } from "./environment.ts";
import { countFilled, describe } from "./fields.ts";
import { asText, base64Url, cut } from "./text.ts";
import { showField } from "./token-field.ts";
import { solver, work } from "./work.ts";

const MAX_ACTION_BYTES = 64;

export const start: RuntimeModule["start"] = async (settings, prefetched) => {
  const { base } = settings;
  const response =
    prefetched?.build === BUILD ? prefetched.response : fetchAsset(base, "core.wasm");
  // Wasm may be switched off, forbidden by the page's policy, or filtered by a proxy.
  const fallBack = async () => (await importPart(base, "fallback")).default(core.imports);
  core.attach(await instantiate(response, core.imports).catch(fallBack));
  const seed = crypto.getRandomValues(new Uint8Array(32));
  core.begin(seed, await readEnvironment(settings));
  const courier = openCourier(settings);
  // The work is then done while the visitor fills the form.
  const shown = document.querySelector("[data-kinesic-work]")?.getAttribute("data-kinesic-work");
  if (shown) void work(base, shown);
  const { observe, flush } = openBacklog((event, context) => {
    core.observe(event, describe(event, context));
    courier.noteEvent(event, context);
  });
  return {
    work: (puzzle) => work(base, puzzle),
    observe,
    showField,
    ready: courier.ready,
    connect: courier.connect,
    token(given, form, prefilled, puzzle) {
      const action = asText(given) || "submit";
      const fitted = cut(action, MAX_ACTION_BYTES);
      if (fitted !== action) warnOnce(`a long action was cut to "${fitted}".`);
      flush();
      courier.noteToken();
      const proof = solver?.proof(puzzle ?? "") ?? "";
      const token = base64Url(core.token(fitted, countFilled(form, prefilled), proof.length));
      return token && token + proof;
    },
    async records() {
      const inspector = await importPart(base, "inspector");
      flush();
      return inspector.decodeRecords(base, core.records());
    },
  };
};
