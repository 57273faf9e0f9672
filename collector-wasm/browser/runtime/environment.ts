/** What the browser says about itself. `src/environment.rs` reads the result. */

import type { Settings } from "../contract.ts";
import type * as Device from "../device/index.ts";
import { assetAddress, attempt, ignore } from "../shared.ts";
import { asText, cut } from "./text.ts";

const MAX_TEXT_BYTES = 256;
const AUTOMATION_GLOBAL =
  /^(\$?cdc_|__(playwright|pw[A-Z_]|puppeteer|selenium|webdriver|(fx)?driver_|nightmare)|_Selenium|_phantom$|callPhantom|domAutomation)/;
const ARRIVALS = ["navigate", "reload", "back_forward"];

interface ClientHints {
  platform: string;
  brands: { brand: string; version: string }[];
}

export async function readEnvironment({ base, deviceKey, probe }: Settings): Promise<object> {
  const device =
    (deviceKey || probe) &&
    ((await import(assetAddress(base, "device.js")).catch(ignore)) as typeof Device | undefined);
  const { userAgentData: hints } = navigator as { userAgentData?: ClientHints };
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const { referrer } = document;
  return {
    webdriver: navigator.webdriver,
    globals: Object.getOwnPropertyNames(window).filter((it) => AUTOMATION_GLOBAL.test(it)).length,
    userAgent: text(() => navigator.userAgent),
    platform: text(() => navigator.platform),
    hintPlatform: text(() => hints?.platform),
    brands: text(() => hints?.brands.map((it) => `${it.brand}/${it.version}`).join()),
    maxTouchPoints: navigator.maxTouchPoints,
    width: screen.width,
    height: screen.height,
    outerWidth,
    outerHeight,
    innerWidth,
    innerHeight,
    ratio: devicePixelRatio * 100 + 0.5,
    cores: navigator.hardwareConcurrency,
    timeZone: text(() => Intl.DateTimeFormat().resolvedOptions().timeZone),
    languages: text(() => navigator.languages.join()),
    arrival: ARRIVALS.indexOf(navigation?.type ?? "") + 1,
    sameOrigin: referrer ? referrer.startsWith(`${location.origin}/`) : undefined,
    deviceKey: device && deviceKey ? text(device.deviceKey) : undefined,
    probe: device && probe && attempt(device.probeHash),
  };
}

/** `undefined` where `read` throws or gives no string, as under some privacy extensions. */
function text(read: () => string | undefined): string | undefined {
  return attempt(() => asText(cut(read() as string, MAX_TEXT_BYTES)));
}
