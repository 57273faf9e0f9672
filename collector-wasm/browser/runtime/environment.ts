/** What the browser says about itself. `src/environment.rs` reads the result. */

import type { Settings } from "../contract.ts";
import { attempt } from "../shared.ts";
import { deviceKey, probeHash } from "./device.ts";

const AUTOMATION_GLOBAL =
  /^(\$?cdc_|__(playwright|pw[A-Z_]|puppeteer|selenium|webdriver|(fx)?driver_|nightmare)|_Selenium|_phantom$|callPhantom|domAutomation)/;

interface ClientHints {
  platform: string;
  brands: { brand: string; version: string }[];
}

export function readEnvironment(settings: Settings): Record<string, unknown> {
  const { userAgentData: hints } = navigator as { userAgentData?: ClientHints };
  const globals = Object.getOwnPropertyNames(window);
  const { referrer } = document;
  return {
    webdriver: navigator.webdriver,
    automationGlobals: globals.filter((name) => AUTOMATION_GLOBAL.test(name)).length,
    userAgent: navigator.userAgent,
    platform: navigator.platform,
    hintPlatform: hints?.platform,
    hintBrands: attempt(() => hints?.brands.map((it) => `${it.brand}/${it.version}`).join()),
    maxTouchPoints: navigator.maxTouchPoints,
    screen,
    window: { width: outerWidth, height: outerHeight },
    viewport: { width: innerWidth, height: innerHeight },
    pixelRatioPercent: Math.round(devicePixelRatio * 100),
    cores: navigator.hardwareConcurrency,
    timeZone: attempt(() => Intl.DateTimeFormat().resolvedOptions().timeZone),
    languages: attempt(() => navigator.languages.join()),
    arrival: attempt(
      () => (performance.getEntriesByType("navigation")[0] as PerformanceNavigationTiming).type,
    ),
    sameOriginReferrer: referrer ? referrer.startsWith(`${location.origin}/`) : undefined,
    deviceKey: settings.deviceKey && attempt(deviceKey),
    probeHash: settings.probe && attempt(probeHash),
  };
}
