/** Playwright and Puppeteer, in the same headed window as a person gets, with `webdriver` hidden. */

import * as playwright from "playwright-core";
import * as puppeteer from "puppeteer-core";
import type { Desktop } from "../../support/player/desktop.ts";
import type { Driver } from "../../support/player/index.ts";
import { TIMEOUT_MS, until } from "../../support/process.ts";
import type { Trace } from "../../support/trace.ts";

const FLAGS = ["--remote-debugging-port=0", "--disable-blink-features=AutomationControlled"];

export type Script<Page> = (page: Page, plan: Trace) => Promise<void>;

/** With a `device`, in a window of its own that emulates it. `prelude` runs before the page. */
export function inPlaywright(
  script: Script<playwright.Page>,
  device?: playwright.BrowserContextOptions,
  prelude?: string,
): Driver {
  return async (desktop, address, plan) => {
    const endpoint = await openDebugger(desktop);
    const browser = await playwright.chromium.connectOverCDP(endpoint, { timeout: TIMEOUT_MS });
    const page = await (device
      ? browser.newPage(device)
      : until("a tab", () => browser.contexts()[0]?.pages()[0]));
    page.setDefaultTimeout(TIMEOUT_MS);
    if (prelude) await page.addInitScript(prelude);
    await page.goto(address);
    return () => script(page, plan);
  };
}

export function inPuppeteer(script: Script<puppeteer.Page>): Driver {
  return async (desktop, address, plan) => {
    const browserWSEndpoint = await openDebugger(desktop);
    const browser = await puppeteer.connect({ browserWSEndpoint, defaultViewport: null });
    const page = await until("a tab", async () => (await browser.pages())[0]);
    page.setDefaultTimeout(TIMEOUT_MS);
    await page.goto(address);
    // A blank tab leaves the focus in the address bar.
    await page.bringToFront();
    return () => script(page, plan);
  };
}

function openDebugger(desktop: Desktop): Promise<string> {
  const browser = desktop.open("about:blank", FLAGS);
  return until("the debugger", () => /(ws:\/\/127\.0\.0\.1\S+)\n/.exec(browser.output())?.[1]);
}
