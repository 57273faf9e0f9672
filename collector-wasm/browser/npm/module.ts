/** Fetches a Wasm file that the site's bundler has copied. */

import { fetchAsset, ignore } from "../shared.ts";

/** Some bundlers and development servers leave Wasm files behind. The scorer has them too. */
export async function fetchModule(base: string, name: string, at: () => URL): Promise<Response> {
  const bundled = await (async () => fetch(at()))().catch(ignore);
  const isModule = bundled?.ok && !bundled.headers.get("content-type")?.includes("html");
  return isModule ? bundled : fetchAsset(base, name);
}
