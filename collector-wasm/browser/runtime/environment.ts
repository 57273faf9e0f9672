/**
 * What the browser says about itself, as the `Environment` of `crates/wire`, field for field.
 * Encoding it here takes 700 bytes less than in the core.
 */

import { importPart } from "../assets.ts";
import type { Settings } from "../contract.ts";
import { attempt, ignore } from "../shared.ts";
import { U16, U32, array, byte, numbers, text } from "./postcard.ts";
import { isOn } from "./text.ts";

const VARIANT = 1;
const AUTOMATION_GLOBAL =
  /^(\$?cdc_|__(playwright|pw[A-Z_]|puppeteer|selenium|webdriver|(fx)?driver_|nightmare)|_Selenium|_phantom$|callPhantom|domAutomation)/;
const ARRIVALS = ["navigate", "reload", "back_forward"];

interface ClientHints {
  platform: string;
  brands: { brand: string; version: string }[];
}

export async function readEnvironment(settings: Settings, consent: AbortSignal): Promise<number[]> {
  const [deviceKey, probe] = [settings.deviceKey, settings.probe].map(isOn);
  const part = (deviceKey || probe) && (await importPart(settings.base, "device").catch(ignore));
  const device = !consent.aborted && (part || undefined);
  // Firefox and Safari have none, and `text` takes what throws for missing.
  const { userAgentData: hints } = navigator as unknown as { userAgentData: ClientHints };
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const { referrer } = document;
  return [
    VARIANT,
    byte(Number(navigator.webdriver)),
    byte(Object.getOwnPropertyNames(window).filter((name) => AUTOMATION_GLOBAL.test(name)).length),
    text(() => navigator.userAgent),
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- compared with the client hint
    text(() => navigator.platform),
    text(() => hints.platform),
    text(() => hints.brands.map(({ brand, version }) => `${brand}/${version}`).join()),
    byte(navigator.maxTouchPoints),
    numbers(U16, screen.width, screen.height),
    numbers(U16, outerWidth, outerHeight),
    numbers(U16, innerWidth, innerHeight),
    numbers(U16, devicePixelRatio * 100),
    byte(navigator.hardwareConcurrency),
    text(() => Intl.DateTimeFormat().resolvedOptions().timeZone),
    text(() => navigator.languages.join()),
    byte(ARRIVALS.indexOf(navigation?.type ?? "")),
    // None, the same origin, or elsewhere.
    byte(referrer ? (referrer.startsWith(`${location.origin}/`) ? 1 : 2) : 0),
    array(device && deviceKey && attempt(device.deviceKey)),
    numbers(U32, device && probe ? attempt(device.probeHash) : undefined),
  ].flat();
}
