/** Pages whose forms are sent by Turbo, htmx or jQuery. */

import assert from "node:assert/strict";
import { recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

const TURBO = "@hotwired/turbo/dist/turbo.es2017-umd.js";
const HTMX = "htmx.org/dist/htmx.min.js";
const JQUERY = "jquery/dist/jquery.min.js";

async function signUp({ page, sentOnce, valid }: Stage, index = 0): Promise<void> {
  await page.fill("[name=name]", "Ada");
  await page.click("button");
  await valid((await sentOnce(index)).token);
}

async function assertOneVisit({ site, received }: Stage, clicks: number): Promise<void> {
  assert.equal(recordsOf(await received(), "click").length, clicks);
  assert.equal(site.proxy.to("/ticket").length, 1);
}

pageTest("Turbo: a visit, a refused form and a restored page are one visit", async (stage) => {
  const { site, page } = stage;
  const turbo = `${site.library(TURBO)}<body>`;
  const form = site.page(turbo + site.tag() + SIGNUP_FORM);
  await stage.show(`${turbo}${site.tag()}<a href="${form}">Join</a>`);
  await stage.ready();
  await page.click("a");
  site.reply = { status: 422, body: `${turbo}${site.tag()}<h1>Taken</h1>${SIGNUP_FORM}` };
  await signUp(stage);
  await page.waitForSelector("h1");
  site.reply = { status: 204 };
  await signUp(stage, 1);
  await page.evaluate("history.back()");
  await page.waitForSelector("a");
  await page.evaluate("history.forward()");
  await signUp(stage, 2);
  await assertOneVisit(stage, 4);
});

pageTest("Turbo: a form that a stream morphs gets a fresh token", async (stage) => {
  const form = SIGNUP_FORM.replace("<form", '<form id="join"');
  const morphed = form.replace("<p>", "<h1>Taken</h1><p>");
  await stage.open(stage.site.library(TURBO) + form);
  stage.site.reply = {
    status: 422,
    headers: { "content-type": "text/vnd.turbo-stream.html" },
    body: `<turbo-stream action="replace" method="morph" target="join"><template>${morphed}</template></turbo-stream>`,
  };
  await signUp(stage);
  await stage.page.waitForSelector("h1");
  await signUp(stage, 1);
});

const HTMX_FORMS = {
  "hx-post on the form": SIGNUP_FORM.replace("<form", '<form hx-post="/signup"'),
  "hx-post on a button": SIGNUP_FORM.replace("<button", '<button type="button" hx-post="/signup"'),
  "hx-boost": `<div hx-boost="true">${SIGNUP_FORM}</div>`,
};

for (const [way, form] of Object.entries(HTMX_FORMS)) {
  pageTest(`htmx: ${way} sends one token, before a swap and after`, async (stage) => {
    await stage.open(stage.site.library(HTMX) + form);
    const body = `${stage.site.tag()}<h1>Taken</h1>${form}`;
    stage.site.reply = { status: 200, body, headers: { "hx-retarget": "body" } };
    await signUp(stage);
    await stage.page.waitForSelector("body:not(.htmx-settling) h1");
    await signUp(stage, 1);
    for (const { fields } of stage.site.submissions) {
      assert.equal(fields.getAll("kinesic-token").length, 1);
    }
    await assertOneVisit(stage, 2);
  });
}

const POST = `$.post("/signup", $("form").serialize())`;
const JQUERY_HANDLERS = {
  "serialize() on submit": `$("form").on("submit", () => { ${POST}; return false })`,
  "serialize() on a click": `$("button").on("click", () => { ${POST}; return false })`,
  "serialize() a while after a submit": `$("form").on("submit", () => { setTimeout(() => ${POST}, 50); return false })`,
  "a triggered submit": `$("button").on("click", () => { $("form").submit(); return false })`,
  "serialize() in a triggered submit": `$("form").on("submit", () => { ${POST}; return false });
    $("button").on("click", () => { $("form").submit(); return false })`,
};

for (const [way, handler] of Object.entries(JQUERY_HANDLERS)) {
  pageTest(`jQuery: ${way} sends a fresh token each time`, async (stage) => {
    await stage.open(`${stage.site.library(JQUERY)}${SIGNUP_FORM}<script>${handler}</script>`);
    await signUp(stage);
    await signUp(stage, 1);
  });
}

const SENDERS = {
  Turbo: [TURBO, SIGNUP_FORM],
  htmx: [HTMX, HTMX_FORMS["hx-post on the form"]],
  jQuery: [JQUERY, `${SIGNUP_FORM}<script>${JQUERY_HANDLERS["serialize() on submit"]}</script>`],
} as const;

for (const [name, [library, form]] of Object.entries(SENDERS)) {
  pageTest(`${name} sends the form once when the scorer is down`, async (stage) => {
    stage.site.proxy.interfere = ({ method }) => ({ drop: method === "POST" });
    await stage.show(stage.site.tag() + stage.site.library(library) + form);
    await stage.page.evaluate("window.samePage = true");
    await stage.page.fill("[name=name]", "Ada");
    await stage.page.click("button");
    assert.equal((await stage.sentOnce()).token, "");
    assert.equal(await stage.page.evaluate("samePage"), true);
  });
}
