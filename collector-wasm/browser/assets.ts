/** The parts that are fetched only when needed. The npm package has its own: see `npm/assets.ts`. */

import type * as Device from "./device/index.ts";
import type * as Fallback from "./fallback/index.ts";
import type * as Inspector from "./inspector/index.ts";
import type * as Navigation from "./navigation/index.ts";
import { assetAddress } from "./shared.ts";
import type * as Signing from "./signing/index.ts";
import type * as Work from "./work/index.ts";

export { fetchAsset } from "./shared.ts";

export interface Parts {
  device: typeof Device;
  fallback: typeof Fallback;
  inspector: typeof Inspector;
  navigation: typeof Navigation;
  signing: typeof Signing;
  work: typeof Work;
}

export function importPart<Name extends keyof Parts>(base: string, name: Name) {
  // Browsers remember a failed import, so this takes the query that marks the loader's try.
  const address = assetAddress(base, `${name}.js${new URL(import.meta.url).search}`);
  return import(address) as Promise<Parts[Name]>;
}
