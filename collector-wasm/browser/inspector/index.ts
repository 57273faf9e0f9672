/** Fetched by the first `kinesic.inspect()`. */

import * as inspector from "#inspector";
import { fetchAsset } from "../assets.ts";
import { instantiate } from "../shared.ts";

let started: Promise<void> | undefined;

export async function decodeRecords(base: string, bytes: Uint8Array): Promise<unknown[]> {
  started ??= instantiate(fetchAsset(base, "inspector.wasm"), {
    "./inspector_bg.js": inspector,
  }).then(inspector.__wbg_set_wasm);
  await started;
  return inspector.decode(bytes) as unknown[];
}
