/** `kinesic demo`: the command, the signup and result pages, and the recorder. */

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { launchPlaywright } from "./support/chromium.ts";
import { assertAccessible, demoTest, startDemo } from "./support/demo.ts";
import { TIMEOUT_MS, until } from "./support/process.ts";
import { type Verdict, jsonLines, kinesic } from "./support/scorer.ts";
import type { Trace } from "./support/trace.ts";

const press = (page: Page, name: string) => page.getByRole("button", { name }).click();
const methods = (page: Page) => page.locator("#methods dd").allInnerTexts();

test("two demos run at once, each prints one address, and each deletes its data", async () => {
  const demos = [await startDemo(), await startDemo()];
  try {
    for (const { url, folder } of demos) {
      const scorer = /src="(http:[^"]+)\/v1\/kinesic\.js"/.exec(await (await fetch(url)).text());
      assert.notEqual(new URL(scorer?.[1] ?? url).origin, new URL(url).origin);
      assert.equal(readdirSync(folder).length, 1);
    }
  } finally {
    const ends = await Promise.all(demos.map((demo) => demo.stop()));
    const clean = demos.map(({ url }) => ({ status: 0, printed: `${url}\n`, leftovers: [] }));
    assert.deepEqual(ends, clean);
  }
});

demoTest("the script's fill is stopped, and the result shows what it did", async (page) => {
  await assertAccessible(page);
  await press(page, "Let a script fill the form");
  assert.match(await page.locator("#decision").innerText(), /challenge|block/);
  // Playwright's own traces would stop the visit too, so the script must be among the reasons.
  assert.match(await page.locator("#families").innerText(), /typing_scripted/);
  assert.match(await page.locator("#path").innerText(), /4 clicks/);
  assert.match(await page.locator("#rhythm").innerText(), /33 keys/);
  assert.deepEqual(await methods(page), Array(3).fill("Script or extension"));
  await assertAccessible(page);

  await page.goBack();
  assert.equal(new URL(page.url()).pathname, "/");
});

demoTest(
  "each field is named with its own method, in whatever order it was filled",
  async (page) => {
    await page.getByLabel("Password").pressSequentially("made-up");
    await page.getByLabel("Full name").fill("Sample Visitor");
    await page.getByLabel("Email").fill("visitor@");
    await page.getByLabel("Email").pressSequentially("example.com");
    await press(page, "Create account");
    const risk = await page.locator("#risk").innerText();
    const [name, email, password] = await methods(page);
    assert.deepEqual([name, password], ["Inserted without keys", "Typed"]);
    assert.match(email ?? "", /^Inserted without keys\s+Typed$/);

    await page.reload();
    assert.equal(await page.locator("#risk").innerText(), risk);
  },
);

demoTest("a challenged visitor tries again, and is let in", async (_, url) => {
  // A browser that admits to being driven is blocked, and no proof lifts that.
  const agent = "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Safari/537.36";
  const flags = ["--disable-blink-features=AutomationControlled", `--user-agent=${agent}`];
  const browser = await launchPlaywright(flags);
  try {
    const page = await browser.newPage();
    const signUp = async () => {
      await until("a ticket", () => page.evaluate("window.kinesic?.token()"));
      await page.getByLabel("Full name").fill("Sample Visitor");
      await page.getByLabel("Email").fill("visitor@example.com");
      await page.getByLabel("Password").fill("made-up");
      await page.keyboard.press("Enter");
      const decision = await page.locator("#decision").innerText();
      await assertAccessible(page);
      return [decision, await page.locator("h1").innerText()];
    };
    await page.goto(url);
    assert.deepEqual(await signUp(), ["challenge", "One more step."]);
    await page.getByRole("link", { name: "Continue" }).click();
    await page.getByText("Check complete.").waitFor({ timeout: TIMEOUT_MS });
    await assertAccessible(page);
    assert.deepEqual(await signUp(), ["monitor", "Welcome in."]);
  } finally {
    await browser.close();
  }
});

demoTest("a post with no token gets a result, and its text stays text", async (page, url) => {
  const email = `"><img src=x>@example.com`;
  const body = new URLSearchParams({ email, order: "name,\r\nX: 1" });
  const response = await fetch(`${url}signup`, { method: "POST", body });
  assert.equal(new URL(response.url).search, "?order=name");
  await page.goto(response.url);
  assert.equal(await page.locator("h1").innerText(), "This visit could not be checked.");
  assert.equal(await page.locator("bdi").innerText(), email);
  await assertAccessible(page);
});

demoTest("an unknown result and an oversized form get a page that says so", async (_, url) => {
  const unknown = await fetch(`${url}result/0123`);
  assert.equal(unknown.status, 404);
  assert.match(await unknown.text(), /nothing at this address/);
  const body = new URLSearchParams({ email: "a".repeat(2000) });
  const oversized = await fetch(`${url}signup`, { method: "POST", body });
  assert.equal(oversized.status, 400);
  assert.match(await oversized.text(), /too long/);
});

demoTest(
  "the recorder needs consent, masks the password, and saves what score reads",
  async (page, url) => {
    await page.goto(`${url}recorder`);
    await press(page, "Start recording");
    assert.ok(await page.locator("#practice").isHidden());
    await assertAccessible(page);
    await page.getByLabel("Nickname").pressSequentially("vvv");
    await page.getByLabel("A tool or script").check();
    await page.getByLabel("I agree").check();
    await press(page, "Start recording");
    await page.getByLabel("Full name").pressSequentially("discarded");
    await assertAccessible(page);
    await press(page, "Stop and discard");

    const requests: string[] = [];
    page.on("request", (request) => requests.push(request.url()));
    await press(page, "Start recording");
    await page.getByLabel("Full name").pressSequentially("Al");
    await page.getByLabel("Email").pressSequentially("a@b.co");
    await page.getByLabel("Password").pressSequentially("zzq77");
    // The last key is still down when the focus leaves the password.
    for (const key of ["Shift", "KeyX"]) await page.keyboard.down(key);
    await page.getByLabel("Email").focus();
    for (const key of ["KeyX", "Shift"]) await page.keyboard.up(key);
    await press(page, "Finish this trace");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
    const file = await download.path();

    const [trace, ...others] = jsonLines<Trace & { label: string; person: string }>(
      readFileSync(file, "utf8"),
    );
    assert.deepEqual([trace?.label, trace?.person, others, requests], ["bot", "vvv", [], []]);
    for (const type of ["keydown", "keyup"]) {
      const keys = trace?.events.filter((event) => event.type === type) ?? [];
      assert.equal(keys.map(({ key }) => key).join(""), "Ala@b.co******");
      assert.deepEqual(
        keys.slice(-6).map(({ code, shiftKey }) => [code, shiftKey]),
        Array(6).fill(["Masked0", undefined]),
      );
    }
    const [verdict] = jsonLines<Verdict & { id: string }>(await kinesic(["score", file]));
    assert.equal(verdict?.id, trace?.id);
    assert.ok(verdict?.families.typing);
  },
);
