/** What the browser says about itself, under the names that `src/environment.rs` reads. */

import { importPart } from "../assets.ts";
import type { Settings } from "../contract.ts";
import { attempt, ignore } from "../shared.ts";
import { asText, cut, isOn } from "./text.ts";

const MAX_TEXT_BYTES = 256;
const AUTOMATION_GLOBAL =
  /^(\$?cdc_|__(playwright|pw[A-Z_]|puppeteer|selenium|webdriver|(fx)?driver_|nightmare)|_Selenium|_phantom$|callPhantom|domAutomation)/;

interface ClientHints {
  platform: string;
  brands: { brand: string; version: string }[];
}

export async function readEnvironment(settings: Settings, consent: AbortSignal): Promise<object> {
  const [deviceKey, probe] = [settings.deviceKey, settings.probe].map(isOn);
  const part = (deviceKey || probe) && (await importPart(settings.base, "device").catch(ignore));
  const device = !consent.aborted && part;
  // Firefox and Safari have none, and `text` takes what throws for missing.
  const { userAgentData: hints } = navigator as unknown as { userAgentData: ClientHints };
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const globals = Object.getOwnPropertyNames(window);
  return {
    webdriver: navigator.webdriver,
    automationGlobals: globals.filter((name) => AUTOMATION_GLOBAL.test(name)).length,
    userAgent: text(() => navigator.userAgent),
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- compared with the client hint
    platform: text(() => navigator.platform),
    hintPlatform: text(() => hints.platform),
    hintBrands: text(() => hints.brands.map(({ brand, version }) => `${brand}/${version}`).join()),
    maxTouchPoints: navigator.maxTouchPoints,
    screenWidth: screen.width,
    screenHeight: screen.height,
    outerWidth,
    outerHeight,
    innerWidth,
    innerHeight,
    pixelRatioPercent: devicePixelRatio * 100,
    cores: navigator.hardwareConcurrency,
    timeZone: text(() => Intl.DateTimeFormat().resolvedOptions().timeZone),
    languages: text(() => navigator.languages.join()),
    arrival: text(() => navigation?.type),
    sameOrigin: document.referrer ? document.referrer.startsWith(`${location.origin}/`) : undefined,
    deviceKey: device && deviceKey ? text(device.deviceKey) : undefined,
    probeHash: device && probe ? attempt(device.probeHash) : undefined,
  };
}

/** Under some privacy extensions a value is missing, mistyped, or throws when it is read. */
function text(read: () => string | undefined): string | undefined {
  return attempt(() => asText(cut(read() as string, MAX_TEXT_BYTES)));
}
