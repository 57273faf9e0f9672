/** Without WebAssembly, the same core runs as JavaScript. */

import assert from "node:assert/strict";
import { example } from "../support/manual.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";
import { generate } from "../support/trace.ts";

const NO_WASM = "<script>delete window.WebAssembly</script>";

const CAUSES: Record<string, (stage: Stage) => Promise<void>> = {
  "the browser has no WebAssembly": ({ show, site }) => show(NO_WASM + site.tag() + SIGNUP_FORM),
  "the policy allows neither eval nor Wasm": ({ show, site }) => {
    const policy = example("collector", "Content-Security-Policy")
      .replace(/^.*?: | 'wasm-unsafe-eval'|\n/g, "")
      .replace("https://scorer.example", `${site.proxy.url} 'self'`);
    return show(site.tag('async nonce="RANDOM"') + SIGNUP_FORM, {
      "content-security-policy": `default-src 'none'; require-trusted-types-for 'script'; ${policy}`,
    });
  },
  "a filter replaces the module": ({ show, site }) => {
    site.proxy.interfere = ({ path }) =>
      path.endsWith(".wasm") ? { reply: { status: 200, body: "Blocked" } } : undefined;
    return show(site.tag() + SIGNUP_FORM);
  },
};

for (const [cause, show] of Object.entries(CAUSES)) {
  pageTest(`the token is valid when ${cause}`, async (stage) => {
    await show(stage);
    await stage.ready();
    await stage.page.fill("[name=name]", "Ada");
    await stage.page.click("button");
    await stage.valid((await stage.sentOnce()).token);
    assert.equal(stage.site.proxy.to("/fallback.js").length, 1);
  });
}

pageTest("the fallback makes the records that the module makes", async (stage) => {
  const [trace] = await generate("person-like", 1, 1);
  const outOfRange = [-1e12, -5, 1e12].flatMap((x, index) =>
    ["pointermove", "pointerdown", "pointerup", "click"].map((type) => ({
      t: 100 * index,
      type,
      pointerType: "mouse",
      x,
      y: -x,
      pressure: x,
    })),
  );
  const events = [...outOfRange, ...(trace?.events ?? [])];
  const recordsWith = async (prelude: string) => {
    await stage.show(prelude + stage.site.tag() + SIGNUP_FORM + stage.site.script("dispatcher"));
    await stage.ready();
    // The inspector is Wasm too, and only reads what the core wrote.
    await stage.page.evaluate(`WebAssembly = kept; dispatchTrace(${JSON.stringify(events)}, 6e5)`);
    const { records } = await stage.page.evaluate(() => kinesic.inspect());
    // The environment and the page view are the runtime's own.
    return records.slice(1).filter((record) => !Object.hasOwn(record as object, "page_view"));
  };
  const keep = "<script>kept = WebAssembly</script>";
  const fromModule = await recordsWith(keep);
  assert.equal(stage.site.proxy.to("/fallback.js").length, 0);
  assert.ok(fromModule.length > 10);
  assert.deepEqual(await recordsWith(keep + NO_WASM), fromModule);
  assert.equal(stage.site.proxy.to("/fallback.js").length, 1);
});
