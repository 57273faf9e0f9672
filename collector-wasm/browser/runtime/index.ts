/** The second stage: starts the Wasm core and serves the loader. */

import * as core from "#core";
import type { RuntimeModule } from "../contract.ts";
import type * as Inspector from "../inspector/index.ts";
import { BUILD, assetAddress, fetchAsset, instantiate, warnOnce } from "../shared.ts";
import { openCourier } from "./courier.ts";
import { readEnvironment } from "./environment.ts";
import { countFilled, describe } from "./fields.ts";
import { base64Url, cut } from "./text.ts";
import { solver, work } from "./work.ts";

const MAX_ACTION_BYTES = 64;

export const start: RuntimeModule["start"] = async (settings, prefetched) => {
  const { base } = settings;
  const response =
    prefetched?.build === BUILD ? prefetched.response : fetchAsset(base, "core.wasm");
  core.attach(await instantiate(response, core.imports));
  const seed = crypto.getRandomValues(new Uint8Array(32));
  core.begin(seed, await readEnvironment(settings));
  const courier = openCourier(settings);
  // The work is then done while the visitor fills the form.
  const shown = document.querySelector("[data-kinesic-work]")?.getAttribute("data-kinesic-work");
  if (shown) void work(base, shown);
  return {
    work: (puzzle) => work(base, puzzle),
    observe(event, context) {
      core.observe(event, describe(event, context));
      courier.noteEvent(event, context);
    },
    ready: courier.ready,
    connect: courier.connect,
    token(action, form, prefilled, puzzle) {
      const fitted = cut(action, MAX_ACTION_BYTES);
      if (fitted !== action) warnOnce(`a long action was cut to "${fitted}".`);
      courier.noteToken();
      const proof = solver?.proof(puzzle ?? "") ?? "";
      const token = base64Url(core.token(fitted, countFilled(form, prefilled), proof.length));
      return token && token + proof;
    },
    async records() {
      const inspector = (await import(assetAddress(base, "inspector.js"))) as typeof Inspector;
      return inspector.decodeRecords(base, core.records());
    },
  };
};
