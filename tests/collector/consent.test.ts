/** `data-consent="required"`. */

import assert from "node:assert/strict";
import { until } from "../support/process.ts";
import { recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

const EVERYTHING = `data-consent="required" data-device-key data-probe data-navigation`;

function stored({ page }: Stage): Promise<string[]> {
  return page.evaluate(() => [...Object.keys(localStorage), ...Object.keys(sessionStorage)]);
}

function consent({ page }: Stage, given: boolean): Promise<void> {
  return page.evaluate((answer) => {
    kinesic.consent(answer);
  }, given);
}

/** Whether the form was sent in the very task of its submit. */
function submitsAtOnce({ page }: Stage): Promise<boolean> {
  return page.evaluate(() => {
    const [form] = document.forms;
    let sent = false;
    form?.addEventListener("formdata", () => (sent = true));
    form?.requestSubmit();
    return sent;
  });
}

pageTest("without consent nothing is asked for or stored, and forms go at once", async (stage) => {
  const { site, page, show, sentOnce } = stage;
  await show(`${site.tag(EVERYTHING)}${SIGNUP_FORM}<canvas data-kinesic-signature></canvas>`);
  await page.locator("[name=name]").pressSequentially("Ada");
  await page.click("canvas");
  await page.evaluate(() => {
    kinesic.account("a.b.c");
  });
  assert.ok(await submitsAtOnce(stage));
  const { token } = await sentOnce();
  assert.deepEqual(await page.evaluate(() => kinesic.inspect()), { ready: false, records: [] });
  assert.deepEqual(
    site.proxy.exchanges.map(({ path }) => path),
    ["/v1/kinesic.js"],
  );
  assert.deepEqual(await stored(stage), []);
  const verdict = await site.assess(token);
  assert.deepEqual([verdict.token.error, verdict.decision], ["missing", "challenge"]);
});

pageTest(
  "what came before consent is not sent, and not held against the visitor",
  async (stage) => {
    const { site, page, show, ready, received } = stage;
    await show(site.tag(EVERYTHING) + SIGNUP_FORM);
    await page.click("[name=name]");
    await page.keyboard.type("Ada");
    await consent(stage, true);
    await ready();
    await page.keyboard.type("ms");
    const records = await received();
    assert.deepEqual(
      recordsOf(records, "fill").map(({ chars }) => chars),
      [2],
    );
    assert.deepEqual(recordsOf(records, "click"), []);
    assert.equal(recordsOf(records, "submit")[0]?.filled, null);
    assert.deepEqual(await stored(stage), ["kinesic-device", "kinesic-tab"]);
  },
);

pageTest(
  "withdrawing consent stops and forgets, and giving it again starts afresh",
  async (stage) => {
    const { site, page, show, ready, received, sentOnce } = stage;
    await page.clock.install();
    await show(site.tag(EVERYTHING) + SIGNUP_FORM);
    await consent(stage, true);
    await ready();
    await page.click("[name=name]");
    await page.keyboard.type("Ada");
    const before = await received();

    await consent(stage, false);
    await page.evaluate(() => fetch("/settled"));
    const requests = site.proxy.exchanges.length;
    await page.evaluate(() => {
      history.pushState(null, "", "/next");
    });
    await page.click("[name=email]");
    await page.clock.runFor(120_000);
    assert.ok(await submitsAtOnce(stage));
    assert.equal((await sentOnce()).token, "");
    assert.equal(site.proxy.exchanges.length, requests);
    assert.deepEqual(await stored(stage), []);

    await consent(stage, true);
    await ready();
    const after = await received();
    assert.deepEqual([recordsOf(after, "keys"), recordsOf(after, "click")], [[], []]);
    assert.notDeepEqual(recordsOf(after, "tab"), recordsOf(before, "tab"));
    const key = (records: typeof after) => recordsOf(records, "environment")[0]?.deviceKey;
    assert.notDeepEqual(key(after), key(before));
  },
);

pageTest("a submit's tokens are not handed out once consent is withdrawn", async (stage) => {
  await stage.show(stage.site.tag(EVERYTHING) + SIGNUP_FORM);
  await consent(stage, true);
  await stage.ready();
  const [before = "", ...after] = await stage.page.evaluate<string[]>(`{
    const [form] = document.forms;
    const read = () => [form["kinesic-token"].value, new FormData(form).get("kinesic-token")];
    form.onsubmit = () => false;
    form.requestSubmit();
    const before = form["kinesic-token"].value;
    kinesic.consent(false);
    [before, ...read()];
  }`);
  await stage.valid(before);
  assert.deepEqual(after, ["", ""]);
});

pageTest("a submit whose handler withdraws consent is sent with no token", async (stage) => {
  await stage.open(SIGNUP_FORM);
  await stage.page.evaluate("document.forms[0].onsubmit = () => kinesic.consent(false), 0");
  await stage.page.fill("[name=name]", "Ada");
  await stage.page.click("button");
  assert.equal((await stage.sentOnce()).token, "");
});

pageTest("a widget's field gives its token up with the consent", async ({ site, page, show }) => {
  const tag = site.tag("").replace("kinesic.js", "compat.js");
  await show(`${tag}<form><div class="cf-turnstile"></div></form>`);
  const stored = () => page.locator("[name=cf-turnstile-response]").inputValue();
  assert.equal((await site.assess(await until("a token", stored))).token.valid, true);
  await page.evaluate("kinesic.consent(false)");
  assert.equal(await stored(), "kinesic-unavailable");
});

pageTest("consent that is withdrawn while the collector loads leaves nothing", async (stage) => {
  const { site, page, show, ready } = stage;
  const release = site.proxy.hold("core.wasm");
  await show(site.tag(EVERYTHING) + SIGNUP_FORM);
  await consent(stage, true);
  await until("the tab's id", async () => (await stored(stage)).length);
  await consent(stage, false);
  const loaded = page.waitForResponse(/device\.js/);
  release();
  await (await loaded).finished();
  assert.equal(await page.evaluate(() => kinesic.token()), "");
  assert.deepEqual(await stored(stage), []);

  await consent(stage, true);
  await ready();
  assert.equal(site.proxy.to("/ticket").length, 1);
});
