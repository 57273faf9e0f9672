/** Stands in for `../assets.ts`, with addresses that a site's bundler can follow. */

import type { Parts } from "../assets.ts";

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
