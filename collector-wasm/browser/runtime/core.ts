/** Starts the Wasm core, once for all of the page's visits. */

import * as core from "#core";
import { importPart } from "../assets.ts";
import { instantiate } from "../shared.ts";

let started: Promise<void> | undefined;

export function startCore(base: string, module: Promise<Response>): Promise<void> {
  const imports = { "./core_bg.js": core };
  return (started ??= instantiate(module, imports)
    // Wasm may be switched off, forbidden by the page's policy, or filtered by a proxy.
    .catch(async () => (await importPart(base, "fallback")).default(imports))
    .then(core.__wbg_set_wasm, (error: unknown) => {
      started = undefined;
      throw error;
    }));
}
