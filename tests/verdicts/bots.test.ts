/** Stock automation is stopped on a valid token, for what it does and not only for its flags. */

import assert from "node:assert/strict";
import { launch } from "puppeteer-core";
import { CHROMIUM, FLAGS, launchPlaywright } from "../support/chromium.ts";
import { until } from "../support/process.ts";
import { isStopped, recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { siteTest } from "../support/stage.ts";

const VALUES = Object.entries({
  name: "Ada Lovelace",
  email: "ada.lovelace@example.org",
  password: "Analytical-Engine-1843",
});
const TOKEN = "kinesic.token('ready')";
const DISGUISE = [
  "--disable-blink-features=AutomationControlled",
  "--user-agent=Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36",
];

/** Signs up at `address`, and returns the browser, still open. */
type Bot = (address: string, flags: string[]) => Promise<{ close: () => Promise<void> }>;

async function openInPlaywright(address: string, flags: string[]) {
  const browser = await launchPlaywright(flags);
  const page = await browser.newPage();
  await page.goto(address);
  await until("a ticket", () => page.evaluate(TOKEN));
  return { browser, page };
}

const setByScript =
  (dispatch: string): Bot =>
  async (address, flags) => {
    const { browser, page } = await openInPlaywright(address, flags);
    await page.evaluate(`for (const [name, value] of ${JSON.stringify(VALUES)}) {
      const field = document.forms[0].elements[name];
      field.value = value;
      ${dispatch}
    }
    document.forms[0].requestSubmit()`);
    return browser;
  };

const BOTS: Record<string, Bot> = {
  async "Playwright's fill"(address, flags) {
    const { browser, page } = await openInPlaywright(address, flags);
    for (const [name, value] of VALUES) await page.fill(`[name=${name}]`, value);
    await page.click("button");
    return browser;
  },
  async "Puppeteer's type"(address, flags) {
    const browser = await launch({ executablePath: CHROMIUM, args: [...FLAGS, ...flags] });
    const page = await browser.newPage();
    await page.goto(address);
    await until("a ticket", () => page.evaluate(TOKEN));
    for (const [name, value] of VALUES) await page.type(`[name=${name}]`, value);
    await page.click("button");
    return browser;
  },
  "a script that sets values": setByScript(""),
  "a script that sets values and fires events": setByScript(
    `field.dispatchEvent(new Event("input", { bubbles: true }))`,
  ),
};

for (const [name, bot] of Object.entries(BOTS)) {
  for (const disguised of [false, true]) {
    siteTest(`${name} is stopped${disguised ? " in disguise" : ""}`, async (site) => {
      const browser = await bot(site.page(site.tag() + SIGNUP_FORM), disguised ? DISGUISE : []);
      const { token } = await site.submission().finally(() => browser.close());
      const assessment = await site.assess(token, { action: "signup" });
      assert.equal(assessment.token.error, null);
      const [environment] = recordsOf(await site.records(assessment), "environment");
      assert.equal(environment?.webdriver, !disguised);
      assert.equal(String(environment.userAgent).includes("Headless"), !disguised);
      assert.ok(isStopped(assessment), JSON.stringify(assessment));
    });
  }
}
