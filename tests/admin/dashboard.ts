/** A scorer with one site and one admin, and a browser that is logged in to its dashboard. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Browser, Page } from "playwright-core";
import { launchPlaywright } from "../support/chromium.ts";
import { TIMEOUT_MS } from "../support/process.ts";
import { type Assessment, type Credentials, Scorer } from "../support/scorer.ts";

const USER = "jo@shop.example";
const PASSWORD = "correct horse battery";
export const HOSTILE = `"'><img src=x onerror=alert(1)></textarea><script>alert(2)</script>\u202e`;

export interface Dashboard {
  page: Page;
  scorer: Scorer;
  site: Credentials;
  /** `path` follows `/admin`. The site's pages are under `/sites/1`. */
  open: (path: string) => Promise<void>;
  /** With no token, which is challenged unless the policy blocks it. */
  assess: (request?: object) => Promise<Assessment>;
}

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

/** A script's error, a dialog or a breach of the CSP fails the test. */
export function dashboardTest(name: string, run: (dashboard: Dashboard) => Promise<void>): void {
  test(name, async () => {
    const scorer = await Scorer.start();
    const page = await (await (browser ??= launchPlaywright())).newPage();
    const errors = watch(page);
    try {
      const site = await scorer.addSite("Shop", ["https://shop.example"]);
      await scorer.addUser(USER, PASSWORD, "admin");
      const open = async (path: string) => {
        assert.equal((await page.goto(`${scorer.url}/admin${path}`))?.status(), 200, path);
      };
      const assess = (request = {}) => scorer.call<Assessment>(site, "/v1/assess", request);
      await open("");
      await logIn(page);
      await run({ page, scorer, site, open, assess });
      assert.deepEqual(errors, []);
    } finally {
      await page.close();
      await scorer.close();
    }
  });
}

/** By keyboard alone. */
export async function logIn(page: Page): Promise<void> {
  await page.getByLabel("Name").fill(USER);
  await page.keyboard.press("Tab");
  await page.keyboard.type(PASSWORD);
  await page.keyboard.press("Enter");
  await page.getByRole("navigation", { name: "Main" }).waitFor();
}

export async function press(page: Page, name: string): Promise<void> {
  const loaded = page.waitForEvent("load");
  await page.getByRole("button", { name, exact: true }).click();
  await loaded;
}

function watch(page: Page): string[] {
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message)).setDefaultTimeout(TIMEOUT_MS);
  page.on("dialog", (dialog) => {
    errors.push(`a dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on("console", (message) => {
    // A refused form comes back with a 4xx, which the console mentions.
    const isOwnStatus =
      /status of 4/.test(message.text()) && !/assets/.test(message.location().url);
    if (message.type() === "error" && !isOwnStatus) errors.push(message.text());
  });
  return errors;
}
