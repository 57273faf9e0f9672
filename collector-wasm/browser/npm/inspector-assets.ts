/** The inspector's stand-in for `../assets.ts`. Apart, so that other pages do not get its address. */

import { fetchModule } from "./module.ts";

export function fetchAsset(base: string, name: string): Promise<Response> {
  return fetchModule(base, name, () => new URL("./inspector.wasm", import.meta.url));
}
