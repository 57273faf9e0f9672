/** The proof of work, from a challenge to the try that it lifts. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { until } from "../support/process.ts";
import { INSECURE_HOST, SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

const POLICY = `format = 1
proof_of_work = true
proof_of_work_cost = 0.1
rules = [{ name = "all", when = "true", decision = "challenge" }]`;

async function challenge({ site }: Stage): Promise<string> {
  await site.applyPolicy(POLICY);
  return until("a puzzle", async () => (await site.assess("", { action: "signup" })).work?.puzzle);
}

function formWith(puzzle: string): string {
  return SIGNUP_FORM.replace("<form", `<form data-kinesic-work="${puzzle}"`);
}

function strictPolicy({ site }: Stage, more: string): Record<string, string> {
  const manual = readFileSync("docs/collector.md", "utf8");
  const policy = /^Content-Security-Policy: (.*)$/m.exec(manual)?.[1] ?? "";
  const ours = policy.replaceAll("https://scorer.example", site.proxy.url);
  return { "content-security-policy": `default-src 'none'; ${more}; ${ours}` };
}

async function assertLifted({ valid }: Stage, token: string): Promise<void> {
  const { decision, work } = await valid(token);
  assert.deepEqual([decision, work?.accepted], ["monitor", true]);
}

pageTest(
  "a new page load solves the puzzle in a worker, under the strict policy",
  async (stage) => {
    const { site, page } = stage;
    const html = site.tag('async nonce="RANDOM"') + formWith(await challenge(stage));
    // Only the search outside a worker needs it.
    await page.addInitScript("delete window.MessageChannel");
    await stage.show(html, strictPolicy(stage, "base-uri 'none'"));
    await until("the work to start before any submit", () => site.proxy.to("work.js").length);
    await page.click("button");
    await assertLifted(stage, (await site.submission()).token);
    assert.doesNotMatch(stage.messages.join(), /policy|kinesic/i);
  },
);

for (const ban of ["worker-src 'none'", "require-trusted-types-for 'script'"]) {
  pageTest(`the work is done with no worker under ${ban}`, async (stage) => {
    const html = stage.site.tag('async nonce="RANDOM"') + formWith(await challenge(stage));
    await stage.show(html, strictPolicy(stage, ban));
    await stage.ready();
    await stage.page.click("button");
    await assertLifted(stage, (await stage.site.submission()).token);
  });
}

pageTest(
  "the same page fetches the code only once it is challenged, on plain HTTP too",
  async (stage) => {
    const { site, page } = stage;
    const work = await challenge(stage);
    await page.goto(site.page(site.tag() + SIGNUP_FORM).replace("127.0.0.1", INSECURE_HOST));
    await stage.ready();
    assert.deepEqual(site.proxy.to("work.js"), []);
    await assertLifted(
      stage,
      await page.evaluate((work) => kinesic.token("signup", { work }), work),
    );

    const next = await challenge(stage);
    await page.evaluate((next) => document.forms[0]?.setAttribute("data-kinesic-work", next), next);
    await page.click("button");
    await assertLifted(stage, (await site.submission()).token);
    assert.equal(site.submissions.length, 1);
  },
);

pageTest("a token with a proof stays within its limit", async (stage) => {
  const work = await challenge(stage);
  await stage.open(SIGNUP_FORM);
  stage.site.proxy.interfere = ({ path }) => ({ drop: path.endsWith("batch") });
  await stage.page.locator("[name=name]").pressSequentially("some words ".repeat(50));
  const token = await stage.page.evaluate((work) => kinesic.token("signup", { work }), work);
  assert.ok(token.length > 1700 && token.length <= 2048, String(token.length));
  await assertLifted(stage, token);
});

for (const fault of ["a damaged puzzle", "code that does not load"]) {
  pageTest(`with ${fault} the form is still sent, and challenged anew`, async (stage) => {
    const damaged = fault === "a damaged puzzle";
    const puzzle = damaged ? "{{ puzzle }}" : await challenge(stage);
    await challenge(stage);
    stage.site.proxy.interfere = ({ path }) => ({ drop: !damaged && path.endsWith("work.js") });
    await stage.open(formWith(puzzle));
    await stage.page.click("button");
    const { decision, work } = await stage.valid((await stage.site.submission()).token);
    assert.deepEqual([decision, typeof work?.puzzle], ["challenge", "string"]);
  });
}

pageTest("work that never ends holds the form for a minute at most", async (stage) => {
  const { site, page } = stage;
  await page.addInitScript("window.Worker = class {}");
  await page.clock.install();
  await stage.open(formWith(await challenge(stage)));
  await until("the work's code", () => site.proxy.to("work.js")[0]?.status);
  await page.click("button");
  await page.clock.runFor(5000);
  assert.equal(site.submissions.length, 0);
  await until("the form", async () => {
    await page.clock.runFor(10_000);
    return site.submissions.length || (await page.evaluate(() => performance.now() > 180_000));
  });
  assert.equal(site.submissions.length, 1);
});
