/** Fetched by the first `kinesic.inspect()`. */

import { attach, decode, imports } from "#inspector";
import { fetchAsset } from "../assets.ts";
import { instantiate } from "../shared.ts";

let started: Promise<void> | undefined;

export async function decodeRecords(base: string, bytes: Uint8Array): Promise<unknown[]> {
  await (started ??= instantiate(fetchAsset(base, "inspector.wasm"), imports).then(attach));
  return decode(bytes) as unknown[];
}
