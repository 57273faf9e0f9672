/** Forms and pages as people really write them. */

import assert from "node:assert/strict";
import { SIGNUP_FORM } from "../support/site.ts";
import { pageTest } from "../support/stage.ts";

const script = (code: string) => `<script>form = document.forms[0]; ${code}</script>`;
const withAttributes = (attributes: string) => SIGNUP_FORM.replace("<form", `<form ${attributes}`);

/** What comes before the script tag, and what comes after. */
const PAGES: Record<string, [before: string, after: string]> = {
  "a GET form": ["", withAttributes('method="get"')],
  "a multipart form": ["", withAttributes('enctype="multipart/form-data"')],
  "a form that posts into a frame": [
    "",
    `${withAttributes('target="f"')}<iframe name="f"></iframe>`,
  ],
  "fields and a button tied by form=": [
    "",
    `<form id="f" method="post" data-kinesic="signup"></form>
    <input form="f" name="name"><button form="f">Go</button>`,
  ],
  "a form in a modal dialog": [
    "",
    `<dialog>${SIGNUP_FORM}</dialog>${script("form.parentNode.showModal()")}`,
  ],
  "a form that is misnested in a table": [
    "",
    `<table><form method="post" data-kinesic="signup"><tr><td><input name="name"><button>Go</button></form></table>`,
  ],
  "a form with a stale token field of its own": [
    "",
    SIGNUP_FORM.replace("<p>", '<input type="hidden" name="kinesic-token" value="stale"><p>'),
  ],
  "earlier listeners that stop every event": [
    script(`for (const type of ["click", "keydown", "input", "submit"])
      addEventListener(type, (event) => event.stopImmediatePropagation(), true)`),
    SIGNUP_FORM,
  ],
  "a handler that disables the fields, then submits later": [
    "",
    SIGNUP_FORM +
      script(`form.onsubmit = () => {
        setTimeout(() => { form.submit(); for (const field of form) field.disabled = true });
        return false;
      }`),
  ],
  "a click that submits and then clears and redirects the form": [
    "",
    SIGNUP_FORM +
      script(`form.querySelector("button").onclick = () => {
        form.submit(); form.reset(); form.method = "dialog";
        return false;
      }`),
  ],
  "a handler that posts the fields as JSON": [
    "",
    SIGNUP_FORM +
      script(`form.onsubmit = () => {
        const body = JSON.stringify(Object.fromEntries(new FormData(form)));
        fetch("/", { method: "POST", body, headers: { "content-type": "application/json" } });
        return false;
      }`),
  ],
  "a page that keeps the built-in submit, and wraps fetch": [
    script(`const { submit } = HTMLFormElement.prototype, plain = fetch;
      fetch = (url, init) => plain(url, { ...init, headers: { "x-trace": "1" } });
      onsubmit = (event) => { event.preventDefault(); submit.call(event.target) }`),
    SIGNUP_FORM,
  ],
  "a page with added and frozen prototypes": [
    script(`Array.prototype.toJSON = Array.prototype.each = String.prototype.strip = () => "";
      Object.freeze(HTMLFormElement.prototype); Object.freeze(Element.prototype)`),
    SIGNUP_FORM,
  ],
  "a page whose names hide the browser's": [
    `<base href="/deep/"><img name="currentScript"><img name="hidden">
    <script>var screen = 1, innerWidth = "wide", name = 5, define = () => {}, module = {}</script>`,
    SIGNUP_FORM,
  ],
  "a page that sends no referrer": ['<meta name="referrer" content="no-referrer">', SIGNUP_FORM],
};

for (const [kind, [before, after]] of Object.entries(PAGES)) {
  pageTest(`${kind} sends once, with the scorer and without`, async (stage) => {
    for (const [index, down] of [false, true].entries()) {
      stage.site.proxy.interfere = ({ method }) => ({ drop: down && method === "POST" });
      await stage.show(before + stage.site.tag() + after);
      if (!down) await stage.ready();
      await stage.page.fill("[name=name]", "Ada");
      await stage.page.click("button");
      const { token, fields } = await stage.sentOnce(index);
      assert.equal(fields.getAll("kinesic-token").length, 1);
      if (!down) await stage.valid(token);
    }
  });
}

pageTest("a held form.submit() keeps its file and its address", async (stage) => {
  stage.site.proxy.interfere = ({ method }) => ({ drop: method === "POST" });
  const form = withAttributes('enctype="multipart/form-data"');
  await stage.show(stage.site.tag() + form.replace("<p>", '<input type="file" name="cv"><p>'));
  await stage.page.fill("[name=name]", "Ada");
  const file = { name: "cv.txt", mimeType: "text/plain", buffer: Buffer.from("Analyst") };
  await stage.page.setInputFiles("[name=cv]", file);
  await stage.page.evaluate("form = document.forms[0]; form.submit(); form.action = '/other'");
  const { path, fields } = await stage.sentOnce();
  assert.deepEqual([path, fields.get("cv")], ["/signup", "Analyst"]);
});

pageTest("a dialog's form closes it when the scorer is down", async ({ site, page, show }) => {
  site.proxy.interfere = ({ method }) => ({ drop: method === "POST" });
  for (const send of ["form.submit()", "form.requestSubmit()"]) {
    const form = withAttributes('method="dialog"');
    await show(`${site.tag("")}<dialog open>${form}</dialog>${script(send)}`);
    await page.waitForSelector("dialog", { state: "hidden" });
  }
});

pageTest("a double click gets two different valid tokens", async (stage) => {
  const post = `fetch("/", { method: "POST", body: new FormData(form) }); return false`;
  await stage.open(SIGNUP_FORM + script(`form.onsubmit = () => { ${post} }`));
  await stage.page.dblclick("button");
  for (const index of [0, 1]) await stage.valid((await stage.site.submission(index)).token);
});

pageTest("a click that sends nothing leaves the form as it was", async ({ page, open }) => {
  await open(SIGNUP_FORM);
  const before = await page.innerHTML("form");
  await page.click("[name=name]");
  await page.evaluate("new Promise(requestAnimationFrame)");
  assert.equal(await page.innerHTML("form"), before);
});

pageTest("a form in a frame of another origin, or in srcdoc, gets a token", async (stage) => {
  const { site, page } = stage;
  const inner = site.tag() + SIGNUP_FORM;
  const sandbox = 'sandbox="allow-scripts allow-forms allow-same-origin"';
  const frames = [
    `<iframe ${sandbox} src="${site.page(inner).replace("127.0.0.1", "shop.test")}"></iframe>`,
    `<iframe srcdoc="${inner.replaceAll('"', "&quot;")}"></iframe>`,
  ];
  for (const [index, html] of frames.entries()) {
    await stage.show(html);
    const frame = page.frames()[1];
    await frame?.waitForFunction("kinesic.tokenNow()");
    await frame?.fill("[name=name]", "Ada");
    await frame?.press("[name=name]", "Enter");
    await stage.valid((await stage.sentOnce(index)).token);
  }
});

pageTest("a page that rewrites itself with document.write gets a token", async (stage) => {
  await stage.open("<p>First");
  const html = JSON.stringify(stage.site.tag("") + SIGNUP_FORM);
  await stage.page.evaluate(`document.write(${html}); document.close()`);
  await stage.page.fill("[name=name]", "Ada");
  await stage.ready();
  await stage.page.click("button");
  await stage.valid((await stage.sentOnce()).token);
});

pageTest("data-kinesic-field names the token's field", async (stage) => {
  await stage.open(withAttributes('data-kinesic-field="user[token]"'));
  await stage.page.click("button");
  const { fields } = await stage.site.submission();
  assert.equal(fields.has("kinesic-token"), false);
  await stage.valid(fields.get("user[token]") ?? "");
});

const OWN_GLOBALS = {
  Event: "window.Event = { $emit() {} }",
  Node: "class Node {}",
  FormData: "window.FormData = {}",
  toBase64: `Uint8Array.prototype.toBase64 = () => "+/=="`,
};

for (const [name, code] of Object.entries(OWN_GLOBALS)) {
  pageTest(`a page with its own ${name} gets tokens`, async (stage) => {
    await stage.show(`<script>${code}</script>${stage.site.tag()}${SIGNUP_FORM}`);
    await stage.ready();
    await stage.page.locator("[name=name]").pressSequentially("Ada");
    await stage.page.click("button");
    await stage.valid((await stage.sentOnce()).token);
  });
}
