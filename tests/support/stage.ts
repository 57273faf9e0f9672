/** The usual set-up of a test file: one scorer and one browser, and a new site for each test. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Browser, Page } from "playwright-core";
import type { Kinesic } from "../../collector-wasm/browser/contract.ts";
import { launchPlaywright } from "./chromium.ts";
import { TIMEOUT_MS, until } from "./process.ts";
import { type Assessment, Scorer, type VisitRecord } from "./scorer.ts";
import { Site, type Submission } from "./site.ts";

declare global {
  /** In the page. */
  const kinesic: Kinesic;
}

export interface Stage {
  site: Site;
  page: Page;
  /** What the page wrote to its console. */
  messages: string[];
  /** Shows a page, and waits for the loader but not for the collector. */
  show: (html: string, headers?: Record<string, string>) => Promise<void>;
  /** Shows `html` after the script tag, and waits until the collector has its ticket. */
  open: (html: string) => Promise<void>;
  ready: () => Promise<unknown>;
  /** Assesses a token, and fails unless it is valid for `action`. */
  valid: (token: string, action?: string) => Promise<Assessment>;
  /** Waits for a submission, and fails unless it is the last and has the name "Ada". */
  sentOnce: (index?: number) => Promise<Submission>;
  /** The records that the scorer holds, were the page to submit now. */
  received: () => Promise<VisitRecord[]>;
}

let scorer: Promise<Scorer> | undefined;
let browser: Promise<Browser> | undefined;

after(async () => {
  await (await browser)?.close();
  await (await scorer)?.close();
});

/** A test with a site, which it reaches under `subPath` if given. */
export function siteTest(name: string, run: (site: Site) => Promise<void>, subPath = ""): void {
  test(name, { timeout: 5 * TIMEOUT_MS }, async () => {
    const site = await Site.start(await (scorer ??= Scorer.start()), subPath);
    try {
      await run(site);
    } finally {
      site.close();
    }
  });
}

/** A test with a site and a Playwright page. It fails if the page has an uncaught error. */
export function pageTest(name: string, run: (stage: Stage) => Promise<void>, subPath = ""): void {
  const withPage = async (site: Site) => {
    const page = await (await (browser ??= launchPlaywright())).newPage();
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error)).setDefaultTimeout(TIMEOUT_MS);
    try {
      await run(stageOf(site, page));
      assert.deepEqual(errors, []);
    } finally {
      await page.close();
    }
  };
  siteTest(name, withPage, subPath);
}

function stageOf(site: Site, page: Page): Stage {
  const messages: string[] = [];
  page.on("console", (message) => messages.push(message.text()));
  const stage: Stage = {
    site,
    page,
    messages,
    async show(html, headers) {
      await page.goto(site.page(html, headers));
    },
    async open(html) {
      await stage.show(site.tag() + html);
      await stage.ready();
    },
    ready: () => until("a ticket", () => page.evaluate(() => kinesic.token("ready"))),
    async valid(token, action = "signup") {
      const assessment = await site.assess(token, { action });
      assert.equal(assessment.token.error, null);
      return assessment;
    },
    async sentOnce(index = 0) {
      const submission = await site.submission(index);
      // A held submit that doubled it would be released along with this token, and arrive first.
      await page.evaluate(async () => {
        await (window as { kinesic?: Kinesic }).kinesic?.token();
        await new Promise((resolve) => setTimeout(resolve));
        await fetch("/after");
      });
      assert.equal(site.submissions.length, index + 1);
      assert.equal(submission.fields.get("name"), "Ada");
      return submission;
    },
    received: async () =>
      site.records(await stage.valid(await page.evaluate(() => kinesic.token("signup")))),
  };
  return stage;
}
