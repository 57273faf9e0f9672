/** Debian's Firefox ESR, or the one that `FIREFOX_ESR` names, kept to loopback. */

import puppeteer, { type Browser } from "puppeteer-core";
import { onPath } from "./chromium.ts";
import { listen } from "./http.ts";
import { TIMEOUT_MS } from "./process.ts";

type Preferences = Record<string, boolean | number | string>;

const FIREFOX = process.env.FIREFOX_ESR ?? onPath("firefox-esr");

/** Whatever is still not for loopback goes to `sink`, a proxy that passes nothing on. */
function offlinePreferences(sink: string): Preferences {
  const port = Number(new URL(sink).port);
  return {
    "app.normandy.enabled": false,
    "app.update.disabledForTesting": true,
    "browser.safebrowsing.malware.enabled": false,
    "browser.safebrowsing.phishing.enabled": false,
    "datareporting.healthreport.uploadEnabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "dom.push.connection.enabled": false,
    "extensions.update.enabled": false,
    "media.gmp-manager.updateEnabled": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.dns.disabled": true,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
    "network.proxy.type": 1,
    "network.trr.mode": 5,
    "toolkit.telemetry.enabled": false,
  };
}

export async function withFirefox(more: Preferences, run: (browser: Browser) => Promise<void>) {
  const sink = await listen((_request, _body, response) => response.destroy());
  try {
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: FIREFOX,
      extraPrefsFirefox: { ...offlinePreferences(sink.url), ...more },
      timeout: TIMEOUT_MS,
    });
    await run(browser).finally(() => browser.close());
  } finally {
    sink.close();
  }
}
