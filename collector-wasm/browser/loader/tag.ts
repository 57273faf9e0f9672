/** What a script tag says, and the runtime that lies beside its script. */

import type { Kinesic, RuntimeModule } from "../contract.ts";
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
  const [deviceKey, probe] = [tag.dataset.deviceKey, tag.dataset.probe].map(isOn);
  return install(async (failures) => {
    const response = fetchAsset(base, "core.wasm");
    response.catch(ignore);
    // Browsers remember a failed import, so each try has an address of its own.
    const address = assetAddress(base, `runtime.js${failures ? `?${failures}` : ""}`);
    const { start } = (await import(address)) as RuntimeModule;
    return start({ base, sitekey: await sitekey, deviceKey, probe }, { build: BUILD, response });
  });
}

function isOn(attribute = "false"): boolean {
  return !attribute || attribute === "true";
}
