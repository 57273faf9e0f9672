/** The scorer under a sub-path of the site's own origin, with the manual's configuration. */

import assert from "node:assert/strict";
import { freeAddress } from "../support/http.ts";
import { example } from "../support/manual.ts";
import { startNginx } from "../support/nginx.ts";
import { Scorer } from "../support/scorer.ts";
import { SIGNUP_FORM, Site } from "../support/site.ts";
import { pageTest } from "../support/stage.ts";

/** Runs with nginx in front of a new site and of a scorer that trusts it. */
async function behindNginx(
  flags: string[],
  run: (site: Site, front: string) => Promise<void>,
  directives = "",
) {
  const scorer = await Scorer.start(["--trusted-proxy", "127.0.0.1", ...flags]);
  const front = await freeAddress();
  const site = await Site.start(scorer, "", [front]);
  const guard = example("collector", "proxy_pass").replace("http://127.0.0.1:8080", scorer.url);
  const added = directives.replace("SCORER", scorer.url);
  const stop = await startNginx(front, `${added} ${guard} location / { proxy_pass ${site.url}; }`);
  try {
    await run(site, front);
  } finally {
    await stop();
    site.close();
    await scorer.close();
  }
}

pageTest("it works first-party, and the form outlives the scorer", async ({ page }) => {
  await behindNginx([], async (site, front) => {
    const tag = example("collector", "/guard/v1/kinesic.js").replace("…", site.sitekey);
    const policy = { "content-security-policy": "default-src 'self' 'wasm-unsafe-eval'" };
    const address = site.page(tag + SIGNUP_FORM, policy).replace(site.url, front);
    const origins = new Set<string>();
    page.on("request", (request) => origins.add(new URL(request.url()).origin));
    const signUp = async (index: number) => {
      await page.fill("[name=name]", "Ada");
      await page.click("button");
      const { fields, token } = await site.submission(index);
      assert.equal(fields.get("name"), "Ada");
      return token;
    };

    await Promise.all([page.waitForResponse("**/guard/v1/ticket"), page.goto(address)]);
    assert.equal((await site.assess(await signUp(0))).token.error, null);
    await site.scorer.close();
    await page.goto(address);
    assert.equal(await signUp(1), "");
    assert.equal(site.submissions.length, 2);
    assert.deepEqual([...origins], [front]);
  });
});

pageTest("the module loads when nginx gives it the wrong type", async ({ page }) => {
  const mistype = `location ~ ^/guard(/.*\\.wasm)$ {
    proxy_pass SCORER$1; proxy_hide_header Content-Type; add_header Content-Type text/plain;
  }`;
  const run = async (site: Site, front: string) => {
    const tag = example("collector", "/guard/v1/kinesic.js").replace("…", site.sitekey);
    const fetched: string[] = [];
    page.on("request", (request) => fetched.push(request.url()));
    const module = page.waitForResponse("**/core.wasm");
    await page.goto(site.page(tag + SIGNUP_FORM).replace(site.url, front));
    assert.equal((await module).headers()["content-type"], "text/plain");
    await page.fill("[name=name]", "Ada");
    await page.click("button");
    const { fields, token } = await site.submission(0);
    assert.deepEqual([fields.get("name"), (await site.assess(token)).token.error], ["Ada", null]);
    assert.equal(site.submissions.length, 1);
    assert.ok(!fetched.some((address) => address.includes("fallback")));
  };
  await behindNginx([], run, mistype);
});

pageTest("X-Forwarded-For is read from the right, with ports and several hops", async () => {
  await behindNginx(["--rate-limit", "1"], async (_site, front) => {
    const isLimited = async (forwarded: string) => {
      const headers = { "x-forwarded-for": forwarded };
      const response = await fetch(`${front}/guard/v1/ticket`, { method: "POST", headers });
      return response.status === 429;
    };
    // What is left of the client's own address is its to invent.
    let tries = 0;
    while (!(await isLimited(`198.51.100.${tries % 250}, 203.0.113.9:${4000 + tries}`))) {
      assert.ok(++tries < 1000, "a forged hop escaped the limit");
    }
    assert.equal(await isLimited("203.0.113.9, [2001:db8::1]:443"), false);
  });
});
