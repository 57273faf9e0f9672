/** What a script tag says, and the runtime that lies beside its script. */

import type { Kinesic, RuntimeModule, Settings } from "../contract.ts";
import { BUILD, assetAddress, fetchAsset, ignore } from "../shared.ts";
import { install } from "./install.ts";

/** The running script's tag. A module has no current script, so `selector` finds that. */
export function ownTag(selector: string): HTMLScriptElement {
  // An image named "currentScript" hides the member, and would say where the runtime comes from.
  const current = Reflect.get(Document.prototype, "currentScript", document);
  return (current ?? document.querySelector(selector)) as HTMLScriptElement;
}

/** Events are kept from now on, even if the sitekey is known only later. */
export function installFrom(tag: HTMLScriptElement, sitekey: string | Promise<string>): Kinesic {
  const base = new URL(".", tag.src).href;
  // eslint-disable-next-line @typescript-eslint/no-misused-spread -- a dataset has only data
  const settings = { ...tag.dataset, base } as Settings;
  return install(settings, async (failures, consent) => {
    const response = fetchAsset(base, "core.wasm");
    response.catch(ignore);
    // Browsers remember a failed import, so each try has an address of its own.
    const { start } = (await import(
      assetAddress(base, `runtime.js${failures ? `?${failures}` : ""}`)
    )) as RuntimeModule;
    settings.sitekey = await sitekey;
    return start(settings, { build: BUILD, response }, consent);
  });
}
