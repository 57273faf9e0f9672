/** The second stage of the script tag, whose loader may be of an earlier release. */

import type { RuntimeModule } from "../contract.ts";
import { BUILD, fetchAsset } from "../shared.ts";
import { beginVisit } from "./visit.ts";

export const start: RuntimeModule["start"] = (
  settings,
  prefetched,
  consent = new AbortController().signal,
) => {
  const isOurs = prefetched?.build === BUILD;
  const response = isOurs ? prefetched.response : fetchAsset(settings.base, "core.wasm");
  return beginVisit(settings, response, consent);
};
