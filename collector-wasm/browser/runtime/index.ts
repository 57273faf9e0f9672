/** The second stage: starts the Wasm core and serves the loader. */

import * as bindings from "#bindings";
import type { Prefetched, RuntimeModule, Settings } from "../contract.ts";
import { BUILD, fetchCore, warnOnce } from "../shared.ts";
import { openCourier } from "./courier.ts";
import { readEnvironment } from "./environment.ts";

const MAX_ACTION_BYTES = 64;

export const start: RuntimeModule["start"] = async (settings, prefetched) => {
  await instantiate(settings, prefetched);
  const visit = new bindings.Visit(crypto, performance, readEnvironment(settings));
  const courier = openCourier(visit, settings);
  return {
    observe(event, context) {
      visit.observe(event, context);
      courier.noteEvent(event, context);
    },
    ready: courier.ready,
    connect: courier.connect,
    token(action, filled) {
      if (new Blob([action]).size > MAX_ACTION_BYTES) {
        warnOnce(`the action "${action}" was cut to ${MAX_ACTION_BYTES} bytes.`);
      }
      courier.noteToken();
      return visit.token(action, filled) ?? "";
    },
    records: () => visit.records() as unknown[],
  };
};

async function instantiate(settings: Settings, prefetched?: Prefetched): Promise<void> {
  const response = await (prefetched?.build === BUILD
    ? prefetched.response
    : fetchCore(settings.base));
  if (!response.ok) throw new Error(`${response.url}: status ${response.status}`);
  // Not streamed: that needs a content type which proxies get wrong, and gains nothing at this size.
  const imports = { "./core_bg.js": bindings } as unknown as WebAssembly.Imports;
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer(), imports);
  bindings.__wbg_set_wasm(instance.exports);
}
