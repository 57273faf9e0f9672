/** However a page sends its form, the token is in it. */

import assert from "node:assert/strict";
import { SIGNUP_FORM } from "../support/site.ts";
import { pageTest } from "../support/stage.ts";

const FORM = "document.forms[0]";
const SHADOWING = ["submit", "requestSubmit", "action", "elements", "append", "getAttribute"]
  .concat("querySelector", "getRootNode", "isConnected", "hasAttribute", "dataset")
  .map((name) => `<input name="${name}" value="x">`)
  .join("");

const WAYS = {
  "a click": "document.querySelector('button').click()",
  "form.submit()": `HTMLFormElement.prototype.submit.call(${FORM})`,
  "requestSubmit()": `HTMLFormElement.prototype.requestSubmit.call(${FORM})`,
  "new FormData(form)": `fetch("/", { method: "POST", body: new URLSearchParams(new FormData(${FORM})) })`,
};

for (const [way, send] of Object.entries(WAYS)) {
  pageTest(`${way} sends one valid token, whatever the fields are named`, async (stage) => {
    await stage.open(SIGNUP_FORM.replace("<p>", SHADOWING));
    await stage.page.evaluate(send);
    const { fields, token } = await stage.site.submission();
    assert.equal(fields.getAll("kinesic-token").length, 1);
    assert.equal(fields.get("submit"), "x");
    await stage.valid(token);
  });
}

pageTest("a handler that reads the fields one by one finds the token", async (stage) => {
  await stage.open(`${SIGNUP_FORM}<script>${FORM}.onsubmit = (event) => {
    event.preventDefault();
    window.found = event.target.elements["kinesic-token"].value;
  }</script>`);
  await stage.page.click("button");
  await stage.valid(await stage.page.evaluate<string>("found"));
});

pageTest("each form has its own action, and an unmarked one gets no token", async (stage) => {
  await stage.open(`${SIGNUP_FORM}<form method="post"><button>Search</button></form>`);
  await stage.page.evaluate(() => {
    const late = `<form method="post" data-kinesic="login"><button>Log in</button></form>`;
    document.body.insertAdjacentHTML("beforeend", late);
  });
  for (const [index, name] of ["Log in", "Sign up", "Search"].entries()) {
    await stage.page.getByRole("button", { name }).click();
    await stage.site.submission(index);
  }
  const [login, signup, search] = stage.site.submissions;
  await stage.valid(login?.token ?? "", "login");
  await stage.valid(signup?.token ?? "", "signup");
  assert.equal(search?.fields.size, 0);
});

const SHADOW_ROOTS = {
  "an open shadow root made before the loader": (tag: string) =>
    `<div></div><script>${attach("open")}</script>${tag}`,
  "a closed shadow root made after it": (tag: string) =>
    `${tag}<div></div><script>${attach("closed")}</script>`,
  "a declarative shadow root": (tag: string) =>
    `${tag}<div><template shadowrootmode="open">${SIGNUP_FORM}</template></div>
    <script>root = document.querySelector("div").shadowRoot</script>`,
};

function attach(mode: string): string {
  const root = `root = document.querySelector("div").attachShadow({ mode: "${mode}" })`;
  return `${root}; root.innerHTML = \`${SIGNUP_FORM}\``;
}

for (const [place, html] of Object.entries(SHADOW_ROOTS)) {
  pageTest(`a form in ${place} gets a token`, async ({ site, page, show, valid }) => {
    await show(html(site.tag("")));
    await page.evaluate("root.querySelector('form').requestSubmit()");
    await valid((await site.submission()).token);
  });
}

pageTest("a second try gets a fresh token", async ({ site, page, open, valid }) => {
  await open(SIGNUP_FORM);
  for (const index of [0, 1]) {
    await page.click("button");
    await valid((await site.submission(index)).token);
  }
});

pageTest("a submit and the form data of its navigate event have a token each", async (stage) => {
  await stage.open(`${SIGNUP_FORM}<script>
    navigation.onnavigate = ({ formData }) => { window.found = formData.get("kinesic-token") }
  </script>`);
  // By then, both signatures have been begun.
  await stage.page.waitForTimeout(1000);
  await stage.page.click("button");
  await stage.valid((await stage.site.submission()).token);
  await stage.valid(await stage.page.evaluate<string>("found"));
});

pageTest("each reading of a submit has a token of its own form and action", async (stage) => {
  await stage.open(SIGNUP_FORM + SIGNUP_FORM.replace('kinesic="signup"', 'kinesic="login"'));
  const [login = "", ...signups] = await stage.page.evaluate<string[]>(`{
    const [form, other] = document.forms;
    const read = (form) => new FormData(form).get("kinesic-token");
    form.onsubmit = () => false;
    form.requestSubmit();
    const first = [read(form), read(form), read(form)];
    form.requestSubmit();
    [read(other), ...first, read(form), read(form)];
  }`);
  await stage.valid(login, "login");
  assert.equal(signups.length, 5);
  for (const token of signups) await stage.valid(token);
});

pageTest("the page sees nothing of a submit until there is one", async (stage) => {
  await stage.open(`${SIGNUP_FORM}<script>
    seen = [];
    for (const type of ["submit", "formdata"]) addEventListener(type, () => seen.push(type), true);
    onload = () => new MutationObserver(() => seen.push("change"))
      .observe(document, { subtree: true, childList: true });
  </script>`);
  await stage.page.locator("[name=name]").pressSequentially("Ada");
  // Long enough for the collector to prepare its signatures.
  await stage.page.waitForTimeout(1000);
  assert.deepEqual(await stage.page.evaluate("seen"), []);
  await stage.page.evaluate("document.forms[0].requestSubmit()");
  await stage.valid((await stage.sentOnce()).token);
  assert.ok(await stage.page.evaluate("seen.includes('submit') && seen.includes('change')"));
});

pageTest("an action that a submit handler sets is the token's", async (stage) => {
  await stage.open(`${SIGNUP_FORM}<script>
    document.forms[0].onsubmit = ({ target }) => { target.dataset.kinesic = "trial" }
  </script>`);
  await stage.page.click("button");
  await stage.valid((await stage.site.submission()).token, "trial");
});

pageTest("kinesic.token works as soon as the loader has run", async (stage) => {
  await stage.show(`${stage.site.tag("")}<script>token = kinesic.token("pay")</script>`);
  await stage.valid(await stage.page.evaluate<string>("token"), "pay");
});

pageTest("a long action is cut between characters, with a warning", async (stage) => {
  await stage.open(SIGNUP_FORM.replace('kinesic="signup"', `kinesic="a${"é".repeat(3000)}"`));
  await stage.page.click("button");
  await stage.valid((await stage.site.submission()).token, `a${"é".repeat(31)}`);
  assert.match(stage.messages.join(), /action was cut/);
});

pageTest("the token adds nothing to the layout", async ({ site, page, open }) => {
  await open(SIGNUP_FORM);
  const before = await page.locator("body").boundingBox();
  await page.click("button");
  await site.submission();
  assert.deepEqual(await page.locator("body").boundingBox(), before);
});
