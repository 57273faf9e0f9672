/** Front-end code written for reCAPTCHA, Turnstile or hCaptcha, with only its script changed. */

import assert from "node:assert/strict";
import { example } from "../support/manual.ts";
import { recordsOf } from "../support/scorer.ts";
import type { Site } from "../support/site.ts";
import { pageTest } from "../support/stage.ts";

const TURNSTILE = "cf-turnstile-response";
const RECAPTCHA = "g-recaptcha-response";

const form = (inside: string, button = "<button>Go</button>") =>
  `<form id="f" method="post"><input name="name">${inside}${button}</form>`;
const post = (field: string, token: string) =>
  `fetch("/", { method: "POST", body: new URLSearchParams({ name: f.elements.name.value, "${field}": ${token} }) })`;

function tag(site: Site, query = "", attributes = "async defer"): string {
  return example("migration", "/v1/compat.js")
    .replace("https://scorer.example", site.proxy.url)
    .replace("compat.js", `compat.js${query}`)
    .replace("SITEKEY", site.sitekey)
    .replace("async defer", attributes);
}

const PAGES: Record<string, [field: string, html: (site: Site) => string]> = {
  "an implicit Turnstile widget": [
    TURNSTILE,
    (site) =>
      tag(site) + form('<div class="cf-turnstile" data-sitekey="0x4A" data-action="signup"></div>'),
  ],
  "a widget that enables the button, and holds the only sitekey": [
    TURNSTILE,
    (site) =>
      tag(site).replace(/data-sitekey="\S+"/, "") +
      form(
        `<div class="cf-turnstile" data-sitekey="${site.sitekey}" data-action="signup" data-callback="solved"></div>`,
        "<button disabled>Go</button>",
      ) +
      `<script>function solved(token) { f.querySelector("button").disabled = !token }</script>`,
  ],
  "a handler that refuses an empty field": [
    TURNSTILE,
    (site) => `${tag(site)}${form('<div class="cf-turnstile" data-action="signup"></div>')}
      <script>f.onsubmit = () => f["${TURNSTILE}"].value !== ""</script>`,
  ],
  "turnstile.render with a callback that keeps the token": [
    TURNSTILE,
    (site) => `${form('<div id="box"></div>')}<script>
      function start() { turnstile.render("#box", { action: "signup", callback: (it) => (kept = it) }) }
      f.onsubmit = () => { ${post(TURNSTILE, "kept")}; return false };
    </script>${tag(site, "?render=explicit&onload=start")}`,
  ],
  "turnstile.getResponse": [
    TURNSTILE,
    (site) => `${tag(site, "?render=explicit", "")}${form('<div id="box"></div>')}<script>
      turnstile.ready(() => (id = turnstile.render(box, { action: "signup" })));
      f.onsubmit = () => { ${post(TURNSTILE, "turnstile.getResponse(id)")}; return false };
    </script>`,
  ],
  "turnstile.render at submit": [
    TURNSTILE,
    (site) => `${tag(site)}${form('<div id="box"></div>')}<script>f.onsubmit = () => {
      turnstile.render("#box", { action: "signup", callback: () => f.submit() });
      return false;
    }</script>`,
  ],
  "grecaptcha.execute at submit": [
    RECAPTCHA,
    (site) => `${tag(site, "?render=6Lc")}${form("")}<script>f.onsubmit = () => {
      grecaptcha.ready(() => grecaptcha.execute("6Lc", { action: "signup" })
        .then((token) => ${post(RECAPTCHA, "token")}));
      return false;
    }</script>`,
  ],
  "grecaptcha.enterprise.execute at load, into a hidden field": [
    "captcha",
    (site) => `${tag(site, "?render=6Lc", "")}${form('<input type="hidden" name="captcha">')}
      <script>grecaptcha.enterprise.ready(async () => {
        f.captcha.value = await grecaptcha.enterprise.execute("6Lc", { action: "signup" });
        window.stored = true;
      })</script>`,
  ],
  "a reCAPTCHA button": [
    RECAPTCHA,
    (site) =>
      tag(site) +
      form("", '<button class="g-recaptcha" data-callback="go" data-action="signup">Go</button>') +
      "<script>function go() { f.submit() }</script>",
  ],
  "an invisible reCAPTCHA": [
    RECAPTCHA,
    (site) => `${tag(site)}
      ${form('<div class="g-recaptcha" data-size="invisible" data-callback="go" data-action="signup"></div>')}
      <script>
        f.onsubmit = () => { grecaptcha.execute(); return false };
        function go() { ${post(RECAPTCHA, `document.getElementById("${RECAPTCHA}").value`)} }
      </script>`,
  ],
  "an hCaptcha widget that is added later": [
    "h-captcha-response",
    (site) => `${tag(site)}${form("")}<script>f.oninput = () =>
      f.insertAdjacentHTML("beforeend", '<div class="h-captcha" data-action="signup"></div>')
    </script>`,
  ],
};

for (const [kind, [field, html]] of Object.entries(PAGES)) {
  pageTest(`${kind} sends once, with the scorer and without`, async (stage) => {
    const { site, page } = stage;
    for (const [index, down] of [false, true].entries()) {
      site.proxy.interfere = ({ method }) => ({ drop: down && method === "POST" });
      await stage.show(html(site));
      await (down ? page.evaluate(() => kinesic.token()) : stage.ready());
      // The page has its first token before anything is typed.
      await page.evaluate("new Promise((resolve) => setTimeout(resolve))");
      await page.fill("[name=name]", "Ada");
      await page.click("button");
      const { fields } = await stage.sentOnce(index);
      assert.deepEqual([fields.getAll(field).length, fields.has("kinesic-token")], [1, false]);
      if (down) continue;
      const records = await site.records(await stage.valid(fields.get(field) ?? ""));
      assert.equal(recordsOf(records, "fill").length, 1, "the token vouches for the filling");
    }
  });
}

pageTest("reset answers again, and remove leaves the form as it was", async (stage) => {
  const { site, page } = stage;
  await stage.show(tag(site, "?render=explicit") + form('<div class="cf-turnstile"></div>'));
  await stage.ready();
  const before = await page.innerHTML("body");
  assert.doesNotMatch(before, /response/);
  await page.evaluate(`answers = [];
    id = turnstile.render(".cf-turnstile", { action: "signup", callback: (it) => answers.push(it) })`);
  await page.waitForFunction("answers.length === 1");
  assert.equal(await page.evaluate("turnstile.reset(id); turnstile.getResponse(id)"), "");
  await page.waitForFunction("answers.length === 2");
  await page.evaluate("turnstile.reset(id); turnstile.remove(id); turnstile.remove('none')");
  await page.click("[name=name]");
  const answers = await page.evaluate<string[]>("answers");
  assert.equal(answers.length, 2);
  for (const token of answers) await stage.valid(token);
  assert.equal(await page.innerHTML("body"), before);
});

pageTest("the ordinary script defines none of the vendors' names", async ({ page, open }) => {
  await open("");
  assert.equal(await page.evaluate("window.grecaptcha ?? window.turnstile ?? null"), null);
});
