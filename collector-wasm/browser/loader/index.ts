/** The script tag's entry point. */

import type { Kinesic, RuntimeModule } from "../contract.ts";
import { BUILD, assetAddress, attempt, fetchAsset, ignore } from "../shared.ts";
import { install } from "./install.ts";

const page = window as { kinesic?: Partial<Kinesic> };

attempt(() => {
  // An element with the id "kinesic" is a global too.
  if (typeof page.kinesic?.inspect === "function") return;
  // A module has no current script.
  const script = (document.currentScript ??
    document.querySelector("script[src*='kinesic.js']")) as HTMLScriptElement;
  const { sitekey = "", deviceKey, probe } = script.dataset;
  const base = new URL(".", script.src).href;

  page.kinesic = install(async (failures) => {
    const response = fetchAsset(base, "core.wasm");
    response.catch(ignore);
    // Browsers remember a failed import, so each try has an address of its own.
    const address = assetAddress(base, `runtime.js${failures ? `?${failures}` : ""}`);
    const { start } = (await import(address)) as RuntimeModule;
    const settings = { base, sitekey, deviceKey: isOn(deviceKey), probe: isOn(probe) };
    return start(settings, { build: BUILD, response });
  });
});

function isOn(attribute: string | undefined): boolean {
  return attribute === "" || attribute === "true";
}
