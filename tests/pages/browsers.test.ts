/** The main flow beyond desktop Chromium. A driven browser is a bot, so only tokens are judged. */

import assert from "node:assert/strict";
import puppeteer, { type Browser, KnownDevices, type Page } from "puppeteer-core";
import { CHROMIUM, FLAGS } from "../support/chromium.ts";
import { withFirefox } from "../support/firefox.ts";
import { TIMEOUT_MS, until } from "../support/process.ts";
import { type VisitRecord, recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM, type Site } from "../support/site.ts";
import { siteTest } from "../support/stage.ts";

const NOTE_ERRORS = `<script>errors = [];
  onerror = (message) => errors.push(message);
  onunhandledrejection = ({ reason }) => errors.push(String(reason))</script>`;

async function withChromium(run: (browser: Browser) => Promise<void>): Promise<void> {
  const options = { executablePath: CHROMIUM, args: FLAGS, timeout: TIMEOUT_MS };
  const browser = await puppeteer.launch(options);
  await run(browser).finally(() => browser.close());
}

async function open(page: Page, site: Site, prelude = ""): Promise<void> {
  page.setDefaultTimeout(TIMEOUT_MS);
  await page.goto(site.page(NOTE_ERRORS + prelude + site.tag() + SIGNUP_FORM));
  await until("a ticket", () => page.evaluate("kinesic.token()"));
}

/** Returns the records behind a valid token. */
async function signUp(page: Page, site: Site, press: "click" | "tap"): Promise<VisitRecord[]> {
  const index = site.submissions.length;
  await page[press]("[name=name]");
  await page.keyboard.type("Ada");
  await page[press]("button");
  const { fields, token } = await site.submission(index);
  const assessment = await site.assess(token, { action: "signup" });
  assert.deepEqual([fields.get("name"), assessment.token.error], ["Ada", null]);
  assert.deepEqual(await page.evaluate("errors"), []);
  assert.equal(site.submissions.length, index + 1);
  const records = await site.records(assessment);
  const [fill] = recordsOf(records, "fill");
  assert.deepEqual([fill?.method, fill?.chars], ["typed", 3]);
  return records;
}

siteTest("Firefox signs up, also with a held form.submit() and with no Wasm", (site) =>
  withFirefox({}, async (browser) => {
    const page = await browser.newPage();
    await open(page, site);
    assert.match(JSON.stringify((await signUp(page, site, "click"))[0]), /Firefox/);
    await open(page, site, "<script>delete window.WebAssembly</script>");
    await signUp(page, site, "click");

    const early = `form = document.forms[0]; form.name.value = "Ada"; form.submit(); form.reset()`;
    await page.evaluate(
      `location = "${site.page(`${site.tag("")}${SIGNUP_FORM}<script>${early}</script>`)}"`,
    );
    assert.equal((await site.submission(2)).fields.get("name"), "Ada");
  }),
);

siteTest("Firefox signs up with resistFingerprinting", (site) =>
  withFirefox({ "privacy.resistFingerprinting": true }, async (browser) => {
    const page = await browser.newPage();
    await open(page, site);
    // It gives every visitor this time zone, which shows that it is on.
    assert.match(JSON.stringify((await signUp(page, site, "click"))[0]), /Atlantic\/Reykjavik/);
  }),
);

siteTest("Chromium signs up by touch", (site) =>
  withChromium(async (browser) => {
    const page = await browser.newPage();
    await page.emulate(KnownDevices["Pixel 5"]);
    await open(page, site, '<meta name="viewport" content="width=device-width">');
    const records = await signUp(page, site, "tap");
    assert.deepEqual(
      recordsOf(records, "click").map(({ device }) => device),
      ["touch", "touch"],
    );
    assert.deepEqual(recordsOf(records, "viewport"), [{ least_height_px: 840 }]);

    // As when a keyboard opens.
    await page.setViewport({ ...KnownDevices["Pixel 5"].viewport, height: 450 });
    await page.type("[name=email]", "a");
    const covered = await site.assess(await page.evaluate(() => kinesic.token()));
    assert.deepEqual(recordsOf(await site.records(covered), "viewport"), [
      { least_height_px: 440 },
    ]);
  }),
);

siteTest("a page restored from the back-forward cache goes on with its visit", (site) =>
  withChromium(async (browser) => {
    const page = await browser.newPage();
    await open(page, site, "<script>onpageshow = (event) => (restored = event.persisted)</script>");
    await page.goto(site.page("<p>Elsewhere"));
    await page.goBack();
    assert.equal(await page.evaluate("restored"), true);
    assert.equal(recordsOf(await signUp(page, site, "click"), "click").length, 2);
    assert.equal(site.proxy.to("/ticket").length, 1);
  }),
);
