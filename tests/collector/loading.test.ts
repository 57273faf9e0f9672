/** Pages and deployments in which the collector must still start. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { until } from "../support/process.ts";
import { recordsOf } from "../support/scorer.ts";
import { INSECURE_HOST, SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest, siteTest } from "../support/stage.ts";

async function assertSignsUp({ site, page, ready, valid }: Stage): Promise<void> {
  await ready();
  await page.click("button");
  await valid((await site.submission()).token);
}

pageTest("it runs under the strict policy of the manual", async (stage) => {
  const manual = readFileSync("docs/collector.md", "utf8");
  const policy = /^Content-Security-Policy: (.*)$/m.exec(manual)?.[1] ?? "";
  const ours = policy.replaceAll("https://scorer.example", stage.site.proxy.url);
  await stage.show(stage.site.tag('async nonce="RANDOM"') + SIGNUP_FORM, {
    "content-security-policy": `default-src 'none'; require-trusted-types-for 'script'; ${ours}`,
  });
  await assertSignsUp(stage);
  assert.doesNotMatch(stage.messages.join(), /policy|trusted|kinesic/i);
  const fetched = stage.site.proxy.exchanges.filter(({ method }) => method === "GET");
  const names = fetched.map(({ path }) => path.replace(/.*\//, "")).sort();
  assert.deepEqual(names, ["core.wasm", "kinesic.js", "runtime.js"]);
});

pageTest("it runs in a cross-origin isolated page", async (stage) => {
  const policy = { "cross-origin-embedder-policy": "require-corp" };
  await stage.show(stage.site.tag() + SIGNUP_FORM, policy);
  await assertSignsUp(stage);
});

pageTest("the module loads with a wrong content type", async (stage) => {
  stage.site.proxy.interfere = ({ path }) =>
    path.endsWith(".wasm") ? { headers: { "content-type": "text/plain" } } : undefined;
  await stage.open(SIGNUP_FORM);
  await assertSignsUp(stage);
});

pageTest(
  "it finds a scorer behind a sub-path",
  async (stage) => {
    await stage.open(SIGNUP_FORM);
    await assertSignsUp(stage);
  },
  "/static/guard",
);

pageTest("it runs over plain HTTP", async (stage) => {
  const address = stage.site.page(stage.site.tag() + SIGNUP_FORM);
  await stage.page.goto(address.replace("127.0.0.1", INSECURE_HOST));
  assert.equal(await stage.page.evaluate("isSecureContext"), false);
  await assertSignsUp(stage);
});

pageTest("it runs as a module, beside an element with the id kinesic", async (stage) => {
  await stage.show(`<div id="kinesic"></div>${stage.site.tag('type="module"')}${SIGNUP_FORM}`);
  await assertSignsUp(stage);
});

pageTest("loading it twice makes one visit", async ({ site, page, open, received }) => {
  await open(site.tag() + SIGNUP_FORM);
  await page.click("[name=name]");
  assert.equal(recordsOf(await received(), "click").length, 1);
  assert.equal(site.proxy.to("/ticket").length, 1);
});

pageTest("a loader from before an upgrade starts the new collector", async (stage) => {
  const build = readFileSync("collector-wasm/dist/build-id", "utf8");
  const older = readFileSync("collector-wasm/dist/kinesic.js", "utf8").replaceAll(build, "older");
  stage.site.proxy.interfere = ({ path }) =>
    path === "/v1/kinesic.js" ? { reply: { status: 200, body: older } } : undefined;
  await stage.open(SIGNUP_FORM);
  await assertSignsUp(stage);
  assert.equal(stage.site.proxy.to("/older/core.wasm")[0]?.status, 404);
});

pageTest("events from before the module arrives are kept", async (stage) => {
  const release = stage.site.proxy.hold("core.wasm");
  await stage.show(stage.site.tag() + SIGNUP_FORM);
  await stage.page.locator("[name=name]").pressSequentially("Ada");
  release();
  await stage.ready();
  const [fill] = recordsOf(await stage.received(), "fill");
  assert.deepEqual([fill?.method, fill?.chars], ["typed", 3]);
});

pageTest("events that scripts make up break nothing", async ({ page, open, received }) => {
  await open(SIGNUP_FORM);
  await page.evaluate(() => {
    const types = "pointermove pointerdown click keydown keyup input paste focusin scroll formdata";
    const field = document.querySelector("input") as Element;
    const absurd = { key: 5, code: {}, data: [], inputType: 7, clientX: NaN, clientY: 1e300 };
    for (const type of types.split(" ")) {
      for (const target of [window, document, field, document.forms[0]]) {
        target?.dispatchEvent(new Event(type));
        target?.dispatchEvent(Object.assign(new Event(type), absurd));
      }
    }
  });
  await page.locator("[name=email]").pressSequentially("a@b");
  const methods = recordsOf(await received(), "fill").map(({ method }) => method);
  assert.deepEqual(methods, ["script", "typed"]);
});

pageTest("a wrong wall clock, and one that jumps a day, still give valid tokens", async (stage) => {
  await stage.page.addInitScript("wall = 1e9; Date.now = () => wall");
  await stage.open(SIGNUP_FORM);
  await stage.page.evaluate("wall += 864e5");
  await assertSignsUp(stage);
});

pageTest("what is in progress is sent when the page is left", async ({ site, page, open }) => {
  await open(SIGNUP_FORM);
  await page.keyboard.press("a");
  await page.goto(site.page("<p>Elsewhere"));
  await until("a batch", () => site.proxy.to("/batch").some(({ status }) => status === 200));
});

siteTest("the bundle is served compressed as asked, and cached by its build", async (site) => {
  const build = readFileSync("collector-wasm/dist/build-id", "utf8");
  const files = { "kinesic.js": /max-age=600/, [`collector/${build}/core.wasm`]: /immutable/ };
  const encodings = { "gzip, br": "br", "gzip, br;q=0": "gzip", identity: null };
  for (const [path, caching] of Object.entries(files)) {
    const file = readFileSync(`collector-wasm/dist/${path.replace(/.*\//, "")}`);
    for (const [accepted, chosen] of Object.entries(encodings)) {
      const headers = { "accept-encoding": accepted };
      const response = await fetch(`${site.scorer.url}/v1/${path}`, { headers });
      assert.equal(response.headers.get("content-encoding"), chosen);
      assert.match(response.headers.get("cache-control") ?? "", caching);
      assert.ok(file.equals(Buffer.from(await response.arrayBuffer())));
    }
  }
});
