/** Page views, and whose they are. */

import assert from "node:assert/strict";
import { Kinesic } from "../../clients/node/src/index.ts";
import { until } from "../support/process.ts";
import { isStopped, jsonLines, recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

/** These browsers are bots, so only a list lets them in. */
const POLICY = `format = 1\n[allow]\naccounts = ["ada", "bob"]`;

interface ExportedEvent {
  time: string;
  endpoint: string;
  reading: { depth_percent: number | null; scroll_steps: number; visible_ms: number };
}

async function visit({ site, page, ready }: Stage, path: string, attributes: string, html = "") {
  const body = `<!doctype html>${site.tag(attributes)}${html}`;
  await page.goto(site.serve(body, { "content-type": "text/html" }, path));
  await ready();
}

function route({ page }: Stage, address: string): Promise<void> {
  return page.evaluate((to) => {
    history.pushState(null, "", to);
  }, address);
}

function claim({ site }: Stage, account: string, secret = site.secret): string {
  return new Kinesic({ url: site.scorer.url, secret }).claim(account);
}

async function logIn({ site, page }: Stage, account: string) {
  return site.assess(await page.evaluate(() => kinesic.token("login")), { account });
}

async function viewsOf({ site }: Stage, account: string): Promise<ExportedEvent[]> {
  const headers = { authorization: `Bearer ${site.secret}` };
  const reply = await fetch(`${site.scorer.url}/v1/account-exports/${account}`, { headers });
  const lines = reply.ok ? jsonLines<{ event?: ExportedEvent }>(await reply.text()) : [];
  return lines.flatMap(({ event }) => event ?? []).sort((a, b) => a.time.localeCompare(b.time));
}

async function assertViewed(stage: Stage, account: string, paths: string[]) {
  const views = await until(`${account}'s views`, async () => {
    const views = await viewsOf(stage, account);
    return views.length >= paths.length && views;
  });
  assert.deepEqual(
    views.map(({ endpoint }) => endpoint),
    paths,
  );
  return views;
}

/** Waits until a report that holds `path` has been answered. */
function reported({ site }: Stage, path: string) {
  return until(`a report of ${path}`, () =>
    site.proxy.to("/pages").some(({ body, status }) => status && body.includes(path)),
  );
}

pageTest(
  "a token names its page, with ids masked, and nothing is stored for that",
  async (stage) => {
    const { site, page, open, received } = stage;
    await open(SIGNUP_FORM);
    for (const [address, path] of Object.entries({
      "/": "/",
      "/orders/7/items/1042/?token=abc#part": "/orders/:id/items/:id",
      "/d/3f2b8c1e-9d4a-4c7b-a1e2-0b9f6d5c4e3a/sign": "/d/:id/sign",
      "/commit/deadbeefcafe": "/commit/:id",
      "/u/ada@example.com/u/bob%40example.com": "/u/:id/u/:id",
      "/reset/eyJhbGciOi.JIUz/aZkQpXw": "/reset/:id/:id",
      "/cart;jsessionid=abc/%E0%A4%A/a%3Fb": "/:id/:id/:id",
      "/v2/api-keys/oauth2/2fa/index.html": "/v2/api-keys/oauth2/2fa/index.html",
      "/вход/設定": "/вход/設定",
      ["/long".repeat(40)]: "/long".repeat(40).slice(0, 128),
    })) {
      await route(stage, address);
      assert.deepEqual(
        recordsOf(await received(), "page_view").map((view) => view.path),
        [path],
      );
    }
    await page.evaluate(() => (document.body.dataset.kinesicPath = "/people/:name"));
    assert.equal(recordsOf(await received(), "page_view")[0]?.path, "/people/:id");
    assert.equal(await page.evaluate(() => sessionStorage.length), 0);
    assert.deepEqual(site.proxy.to("/pages"), []);
  },
);

pageTest("an assessment ties the tab's pages and routes, before it and after", async (stage) => {
  const { site, page } = stage;
  await site.applyPolicy(POLICY);
  await visit(stage, "/pricing", "data-navigation", `<p style="height: 9000px">`);
  await page.evaluate(async () => {
    scrollTo(0, 99_999);
    await new Promise((resolve) => {
      addEventListener("scroll", resolve);
    });
  });
  await visit(stage, "/login", "data-navigation");
  assert.ok(!isStopped(await logIn(stage, "ada")));
  await visit(stage, "/app", "data-navigation");
  await page.evaluate(() => {
    history.replaceState(null, "", "/home");
  });
  await route(stage, "/orders/1?q=narwhal");
  await route(stage, "/orders/1?q=other#narwhal");
  await route(stage, "/orders/2");
  await page.goBack();
  const paths = ["/pricing", "/login", "/home", "/orders/:id", "/orders/:id"];
  const [pricing, login] = await assertViewed(stage, "ada", paths);
  assert.deepEqual([pricing?.reading.depth_percent, pricing?.reading.scroll_steps], [100, 1]);
  assert.deepEqual([login?.reading.depth_percent, login?.reading.scroll_steps], [null, 0]);
  assert.ok(Number(login?.reading.visible_ms) > 0);
  assert.ok(site.proxy.exchanges.every(({ body }) => !body.includes("narwhal")));
});

pageTest("another login moves the tie, and a stopped one ends it", async (stage) => {
  await stage.site.applyPolicy(POLICY);
  await visit(stage, "/first", "data-navigation");
  await logIn(stage, "ada");
  await route(stage, "/second");
  await assertViewed(stage, "ada", ["/first"]);
  await logIn(stage, "bob");
  await route(stage, "/third");
  await assertViewed(stage, "bob", ["/second"]);
  assert.ok(isStopped(await logIn(stage, "eve")));
  await route(stage, "/fourth");
  await reported(stage, "/third");
  await assertViewed(stage, "ada", ["/first"]);
  await assertViewed(stage, "bob", ["/second"]);
  await assertViewed(stage, "eve", []);
});

pageTest("a signed claim ties the tab, and signing out unties it", async (stage) => {
  const { page } = stage;
  await visit(stage, "/inbox", `data-account="${claim(stage, "ada")}"`);
  await route(stage, "/goodbye");
  await assertViewed(stage, "ada", ["/inbox"]);
  await page.evaluate(() => {
    kinesic.account(null);
  });
  await route(stage, "/welcome");
  await page.evaluate(
    (signed) => {
      kinesic.account(signed);
    },
    claim(stage, "bob"),
  );
  await assertViewed(stage, "bob", ["/goodbye"]);

  await visit(stage, "/out", `data-account=""`);
  await assertViewed(stage, "bob", ["/goodbye", "/welcome"]);
  await route(stage, "/anonymous");
  await reported(stage, "/out");
  await assertViewed(stage, "bob", ["/goodbye", "/welcome"]);
  await assertViewed(stage, "ada", ["/inbox"]);
});

pageTest("a bare or wrongly signed claim ties nothing, and says why", async (stage) => {
  const { page, messages } = stage;
  await visit(stage, "/bare", `data-account="ada"`);
  await until("a warning", () => messages.some((text) => text.includes("must be a JWT")));
  await page.evaluate(
    (signed) => {
      kinesic.account(signed);
    },
    claim(stage, "ada", "ksk_other"),
  );
  await until("a warning", () => messages.some((text) => text.includes("not signed")));
  await route(stage, "/next");
  await reported(stage, "/bare");
  await assertViewed(stage, "ada", []);
});
