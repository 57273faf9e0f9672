/** `kinesic`: the collector, for pages that are bundled. */

import type { Kinesic } from "../contract.ts";
import { install } from "../loader/install.ts";
import { beginVisit } from "../runtime/visit.ts";
import { ignore } from "../shared.ts";
import { fetchModule } from "./module.ts";

export type { Inspection, Kinesic } from "../contract.ts";

export interface Options {
  /** The scorer's address, with its sub-path if it has one. It may be relative to the page. */
  url: string;
  /** From `kinesic site add`. */
  sitekey: string;
  /** Keep a random id in the page's own storage. */
  deviceKey?: boolean;
  /** Hash how the browser draws a canvas and which fonts it has. */
  probe?: boolean;
  /** Follow the tab from page to page, for the account that it is tied to. */
  navigation?: boolean;
  /** "required" collects, sends and stores nothing until `consent(true)`. */
  consent?: "required";
}

const ON_A_SERVER: Kinesic = {
  token: () => Promise.resolve(""),
  tokenNow: () => "",
  inspect: () => Promise.resolve({ ready: false, records: [] }),
  consent: ignore,
  account: ignore,
};

/**
 * Starts watching the page, and guards each form marked `data-kinesic`. A page has one collector:
 * later calls return it, whatever their options. On a server this does nothing.
 */
export function load(options: Options): Kinesic {
  if (typeof document === "undefined") return ON_A_SERVER;
  const settings = { ...options, base: "" };
  // A missing option is reported in the console, like any other failure to start.
  return install(settings, async (_, consent) => {
    const { url, sitekey } = settings;
    if (!url || !sitekey) throw new TypeError("`url` and `sitekey` are needed.");
    settings.base = url.replace(/\/*$/, "/v1/");
    const at = () => new URL("./core.wasm", import.meta.url);
    return beginVisit(settings, fetchModule(settings.base, "core.wasm", at), consent);
  });
}
