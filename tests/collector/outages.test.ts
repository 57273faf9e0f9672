/** Whatever the scorer does, the form is sent exactly once, with what the visitor typed. */

import assert from "node:assert/strict";
import { until } from "../support/process.ts";
import type { Proxy } from "../support/proxy.ts";
import { Scorer, recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

const COUNTED_FORM = `<form method="post" action="/signup" data-kinesic="signup">
  <input name="name"><button name="plan" value="pro" formaction="/pro">Go</button>
</form>
<script>handled = 0; document.forms[0].addEventListener("submit", () => handled++)</script>`;

const dropping = (name: string) => (proxy: Proxy) => {
  proxy.interfere = ({ path }) => ({ drop: path.includes(name) });
};
const answering = (status: number, body: string) => (proxy: Proxy) => {
  proxy.interfere = ({ method }) => (method === "POST" ? { reply: { status, body } } : undefined);
};

const OUTAGES: Record<string, (proxy: Proxy) => unknown> = {
  "is down": dropping("/"),
  "goes down after the loader": dropping("/collector/"),
  "goes down before the ticket": dropping("/ticket"),
  "never sends the module": (proxy) => proxy.hold("core.wasm"),
  "never sends a ticket": (proxy) => proxy.hold("/ticket"),
  "answers 502": answering(502, "Bad Gateway"),
  "is behind a captive portal": answering(200, "<!doctype html>Log in to the Wi-Fi"),
};

/** A later post has arrived, so a doubled submit would have too. */
async function assertSentOnce({ site, page }: Stage, handled = 1): Promise<void> {
  await page.evaluate(() => fetch("/last", { method: "POST" }).then(() => undefined));
  assert.deepEqual(site.submissions.map(({ path }) => path).slice(1), ["/last"]);
  assert.equal(await page.evaluate("handled"), handled);
}

for (const [outage, cause] of Object.entries(OUTAGES)) {
  pageTest(`the form is sent once when the scorer ${outage}`, async (stage) => {
    cause(stage.site.proxy);
    await stage.show(stage.site.tag() + COUNTED_FORM);
    await stage.page.fill("input", "Ada");
    await stage.page.click("button");
    const { path, fields, token } = await stage.site.submission();
    assert.deepEqual([path, fields.get("name"), fields.get("plan")], ["/pro", "Ada", "pro"]);
    assert.equal(token, "");
    await assertSentOnce(stage);
  });
}

// On the page's own clock, so that a loaded machine cannot fail it.
pageTest("all waits of one submit end within 3 s", async ({ site, page, show }) => {
  site.proxy.hold("/ticket");
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  await show(`${site.tag("")}${SIGNUP_FORM}<script>document.forms[0].onsubmit = (event) => {
    event.preventDefault();
    kinesic.token("signup").then(() => event.target.submit());
  }</script>`);
  await page.evaluate("document.forms[0].requestSubmit()");
  await page.clock.runFor(2900);
  assert.equal((await site.submission()).token, "");
});

const EARLY_SUBMITS = {
  "a double click": ["button.click(); button.click()", 1, "pro"],
  "a click that then disables its button": ["button.click(); button.disabled = true", 1, "pro"],
  "form.submit()": ["form.submit()", 0, null],
  "form.submit() of a form that is then removed": ["form.submit(); form.remove()", 0, null],
} as const;

for (const [way, [send, handled, plan]] of Object.entries(EARLY_SUBMITS)) {
  pageTest(`${way}, before the collector is ready, is sent once with a token`, async (stage) => {
    await stage.page.clock.install({ time: 0 });
    await stage.page.clock.pauseAt(60_000);
    await stage.show(`${stage.site.tag("")}${COUNTED_FORM}<script>
      form = document.forms[0]; button = form.plan; ${send}
    </script>`);
    await stage.ready();
    await stage.page.clock.resume();
    const { fields, token } = await stage.site.submission();
    assert.equal(fields.get("plan"), plan);
    await stage.valid(token);
    await assertSentOnce(stage, handled);
  });
}

pageTest("a submit event that a script made up is not turned into a real one", async (stage) => {
  await stage.show(`${stage.site.tag("")}${COUNTED_FORM}<script>
    document.forms[0].dispatchEvent(new Event("submit", { bubbles: true, cancelable: true }));
    atOnce = handled;
  </script>`);
  await stage.ready();
  assert.deepEqual(await stage.page.evaluate("[atOnce, handled]"), [1, 1]);
  assert.deepEqual(stage.site.submissions, []);
});

for (const name of ["/runtime.js", "/core.wasm", "/ticket"]) {
  pageTest(`the collector recovers by itself when ${name} comes back`, async (stage) => {
    const { proxy } = stage.site;
    dropping(name)(proxy);
    await stage.show(stage.site.tag() + SIGNUP_FORM);
    await stage.page.fill("[name=name]", "Ada");
    await until("a failed try", () => proxy.to(name).length > 0);
    proxy.interfere = () => undefined;
    await until("a ticket", () => proxy.to("/ticket").some(({ status }) => status === 200));
    assert.equal(recordsOf(await stage.received(), "fill").length, 1);
  });
}

pageTest("a ticket that the scorer disowns is replaced", async ({ site, page, open, received }) => {
  const other = await Scorer.start();
  try {
    await open(SIGNUP_FORM);
    site.proxy.upstream = other.url;
    await page.click("[name=name]");
    await until("a refusal", () => site.proxy.to("/batch").some(({ status }) => status === 403));
    site.proxy.upstream = site.scorer.url;
    await until("a second ticket", () => site.proxy.to("/ticket").length > 1);
    assert.equal(recordsOf(await received(), "click").length, 1);
  } finally {
    await other.close();
  }
});

pageTest("a wrong origin gives one clear message, however often it is tried", async (stage) => {
  const { sitekey } = await stage.site.scorer.addSite("elsewhere", ["https://shop.example"]);
  await stage.page.clock.install();
  await stage.show(stage.site.tag().replace(stage.site.sitekey, sitekey) + COUNTED_FORM);
  await until("three tries", async () => {
    // This waits for the try under way, which the jump would otherwise time out.
    await stage.page.evaluate(() => kinesic.token());
    await stage.page.clock.fastForward(70_000);
    return stage.site.proxy.to("/ticket").length > 2;
  });
  await stage.page.fill("input", "Ada");
  await stage.page.click("button");
  await stage.sentOnce();
  const ours = stage.messages.filter((message) => message.startsWith("Kinesic"));
  assert.equal(ours.length, 1);
  assert.ok(ours.join().includes(`does not list the origin ${stage.site.url}`));
});

pageTest("a wrong sitekey gives one clear message, and the form is sent", async (stage) => {
  await stage.show(stage.site.tag().replace('sitekey="', 'sitekey="x') + COUNTED_FORM);
  await stage.page.click("button");
  assert.equal((await stage.site.submission()).token, "");
  const ours = stage.messages.filter((message) => message.startsWith("Kinesic"));
  assert.equal(ours.length, 1);
  assert.match(ours.join(), /sitekey/);
});
