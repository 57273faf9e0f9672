/**
 * What the browser says about itself, as the `Environment` of `crates/wire`, field for field.
 * Encoding it here takes 700 bytes less than in the core.
 */

import { importPart } from "../assets.ts";
import type { Settings } from "../contract.ts";
import { attempt } from "../shared.ts";
import { array, byte, numbers, text } from "./postcard.ts";

const U16 = 0xffff;
const U32 = 0xffffffff;
const AUTOMATION_GLOBAL =
  /^(\$?cdc_|__(playwright|pw[A-Z_]|puppeteer|selenium|webdriver|(fx)?driver_|nightmare)|_Selenium|_phantom$|callPhantom|domAutomation)/;
const ARRIVALS = ["navigate", "reload", "back_forward"];

interface ClientHints {
  platform: string;
  brands: { brand: string; version: string }[];
}

export async function readEnvironment({ base, deviceKey, probe }: Settings): Promise<Uint8Array> {
  const device = (deviceKey || probe) && (await importPart(base, "device").catch(() => undefined));
  const { userAgentData: hints } = navigator as { userAgentData?: ClientHints };
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const { referrer } = document;
  return new Uint8Array(
    [
      byte(Number(navigator.webdriver)),
      byte(
        Object.getOwnPropertyNames(window).filter((name) => AUTOMATION_GLOBAL.test(name)).length,
      ),
      text(() => navigator.userAgent),
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- compared with the client hint
      text(() => navigator.platform),
      text(() => hints?.platform),
      text(() => hints?.brands.map(({ brand, version }) => `${brand}/${version}`).join()),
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
    ].flat(),
  );
}
