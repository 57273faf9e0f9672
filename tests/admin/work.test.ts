/** What an operator does in the dashboard. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { OPTIONS } from "../../scorer-server/src/admin/build.ts";
import { startDemo } from "../support/demo.ts";
import { freeAddress } from "../support/http.ts";
import { startNginx } from "../support/nginx.ts";
import { HOSTILE, dashboardTest, logIn, press } from "./dashboard.ts";

test("the committed scripts are built from their sources", async () => {
  const { outputFiles } = await build({ ...OPTIONS, write: false });
  assert.notEqual(outputFiles.length, 0);
  for (const { path, text } of outputFiles) {
    assert.ok(readFileSync(path, "utf8") === text, `${path} is stale: npm run build:admin`);
  }
});

dashboardTest(
  "a mistake leads to its line, and the mended policy takes effect",
  async ({ page, assess }) => {
    const request = { email: "eve@spam.example" };
    assert.equal((await assess(request)).decision, "challenge");
    await page.getByRole("link", { name: "Policy" }).click();
    await page
      .getByRole("textbox", { name: "Policy" })
      .fill('\nformat = 1\n[deny]\ndomain = "x"\n');
    await press(page, "Apply");
    await page.getByRole("link", { name: "Line 4" }).click();
    await page.keyboard.type('domains = ["spam.example"]');

    await press(page, "What would this have changed last week?");
    assert.match(
      await page.getByRole("row").last().innerText(),
      /Challenge\s+Block\s+deny.domains/,
    );
    assert.equal((await assess(request)).decision, "challenge");
    await press(page, "Apply");
    await page.getByText("Version 1 is in force.").waitFor();
    assert.equal((await assess(request)).decision, "block");
  },
);

dashboardTest(
  "a reviewer works through the queue, and the site learns the labels",
  async ({ page, scorer, site, assess, open }) => {
    const cases = [await assess({ email: "a@shop.example" }), await assess({ email: HOSTILE })];
    await open("/sites/1/reviews");
    await page.keyboard.press("j");
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { name: "a@shop.example" }).waitFor();
    await page.getByText("Recommended: approve").waitFor();
    await page.getByLabel("Note").fill(HOSTILE);
    await press(page, "Approve");
    assert.equal(await page.getByRole("heading", { level: 1 }).textContent(), HOSTILE);
    await press(page, "Reject");
    await page.getByText("Nothing to review").waitFor();

    const stored = cases.map(({ id }) =>
      scorer.call<{ outcome: { label: string } }>(site, `/v1/assessments/${id}`),
    );
    const labels = (await Promise.all(stored)).map(({ outcome }) => outcome.label);
    assert.deepEqual(labels, ["false_positive", "fraud"]);
    await page.getByRole("link", { name: "Closed" }).click();
    await page.getByRole("link", { name: "a@shop.example" }).click();
    assert.equal(await page.locator(".note").textContent(), HOSTILE);
  },
);

dashboardTest("the set-up check turns without a reload", async ({ page, open, assess }) => {
  await open("/sites/1/settings");
  await page.getByText("Waiting for your backend").waitFor();
  await assess();
  await page.getByText("Your backend asks for verdicts").waitFor();
});

dashboardTest("it works under a proxy's prefix, with no setting", async ({ page, scorer }) => {
  const proxy = await freeAddress();
  const stop = await startNginx(proxy, `location /a/b/ { proxy_pass ${scorer.url}/; }`);
  try {
    await page.context().clearCookies();
    await page.goto(`${proxy}/a/b/admin/sites/1/settings`);
    await logIn(page);
    await page.getByText(`<script src="${proxy}/a/b/v1/kinesic.js"`).waitFor();
    await press(page, "Save origins");
    await page.getByText("The origins are saved.").waitFor();
    const paths = (await page.context().cookies()).map(({ path }) => path);
    assert.deepEqual(new Set(paths), new Set(["/a/b/admin"]));
    await page.locator(".operator summary").click();
    await press(page, "Log out");
    assert.equal(page.url(), `${proxy}/a/b/admin/login`);
  } finally {
    await stop();
  }
});

dashboardTest("the demo's link logs in once", async ({ page }) => {
  const demo = await startDemo();
  try {
    await page.context().clearCookies();
    await page.goto(await demo.login());
    await page.getByRole("navigation", { name: "Main" }).waitFor();
    await page.context().clearCookies();
    await page.goto(await demo.login());
    await page.getByText("This link has been used").waitFor();
  } finally {
    await demo.stop();
  }
});
