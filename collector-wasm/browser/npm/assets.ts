/** Stands in for `../assets.ts`, with addresses that a site's bundler can follow. */

import type { Parts } from "../assets.ts";
import { fetchAsset as fetchFromScorer, ignore } from "../shared.ts";

const PARTS: { [Name in keyof Parts]: () => Promise<Parts[Name]> } = {
  device: () => import("../device/index.ts"),
  fallback: () => import("#fallback"),
  inspector: () => import("../inspector/index.ts"),
  navigation: () => import("../navigation/index.ts"),
  signing: () => import("../signing/index.ts"),
  work: () => import("../work/index.ts"),
};

export function importPart<Name extends keyof Parts>(_base: string, name: Name) {
  return PARTS[name]();
}

/** Some bundlers and development servers leave Wasm files behind. The scorer has them too. */
export async function fetchAsset(base: string, name: string): Promise<Response> {
  const bundled = await fetchBundled(name).catch(ignore);
  const isModule = bundled?.ok && !bundled.headers.get("content-type")?.includes("html");
  return isModule ? bundled : fetchFromScorer(base, name);
}

async function fetchBundled(name: string): Promise<Response> {
  return fetch(
    name === "core.wasm"
      ? new URL("./core.wasm", import.meta.url)
      : new URL("./inspector.wasm", import.meta.url),
  );
}
