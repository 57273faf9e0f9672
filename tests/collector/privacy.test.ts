/** What docs/privacy.md promises. */

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { until } from "../support/process.ts";
import { recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

const CANARIES = { name: "zebraquokka", email: "wombatyak@example.org", password: "Xylo9phoneQ" };
const QUERY_CANARY = "narwhalquery";
const FRAGMENT_LENGTH = 6;

/** Whether any run of `secret` is in `bytes`, as UTF-8 or UTF-16, plain or in base64 or hex. */
function leaks(bytes: Buffer, secret: string): boolean {
  const text = bytes.toString("latin1");
  const decoded = (text.match(/[\w+/-]{8,}/g) ?? []).flatMap((run) =>
    [0, 1, 2, 3].flatMap((skip) => {
      return [Buffer.from(run.slice(skip), "base64"), Buffer.from(run.slice(skip), "hex")];
    }),
  );
  // Without its zero bytes, ASCII in UTF-16 of either order is ASCII.
  const haystack = Buffer.concat([bytes, ...decoded]).toString("latin1");
  const plain = haystack.replaceAll("\0", "").toLowerCase();
  const starts = Array.from({ length: secret.length - FRAGMENT_LENGTH + 1 }, (_, at) => at);
  return starts.some((at) => plain.includes(secret.toLowerCase().slice(at, at + FRAGMENT_LENGTH)));
}

test("the search for canaries finds them in every encoding", () => {
  for (const inner of ["utf8", "utf16le"] as const) {
    for (const outer of ["latin1", "base64", "base64url", "hex"] as const) {
      const hidden = Buffer.from(`..${CANARIES.name.slice(2)}`, inner).toString(outer);
      assert.ok(leaks(Buffer.from(`x${hidden}`, "latin1"), CANARIES.name), `${inner} ${outer}`);
    }
  }
});

pageTest(
  "nothing typed or pasted is in a request, the token, the database or the logs",
  async ({ site, page, valid }) => {
    await page.goto(`${site.page(site.tag() + SIGNUP_FORM)}?invite=${QUERY_CANARY}`);
    for (const [name, canary] of Object.entries(CANARIES)) {
      await page.click(`[name=${name}]`);
      await page.keyboard.type(canary);
    }
    await page.click("[name=name]");
    for (const keys of ["Control+a", "Control+x", "Control+v"]) await page.keyboard.press(keys);
    await until("a batch", () => site.proxy.to("/batch").some(({ status }) => status === 200));
    await page.click("button");
    const { token, fields } = await site.submission();
    assert.equal(fields.get("name"), CANARIES.name);
    const records = await site.records(await valid(token));
    assert.ok(
      recordsOf(records, "keys").length > 0 && recordsOf(records, "secret_keys").length > 0,
    );

    const { folder, logs } = site.scorer;
    const places = [
      ...site.proxy.exchanges.map(({ body, ...rest }) => [rest.path, JSON.stringify(rest), body]),
      ...readdirSync(folder.path).map((file) => [file, readFileSync(join(folder.path, file))]),
      ["the token", token],
      ["the logs", logs],
    ];
    for (const [place = "", ...contents] of places) {
      const bytes = Buffer.concat(contents.map((content) => Buffer.from(content)));
      for (const canary of [...Object.values(CANARIES), QUERY_CANARY]) {
        assert.ok(!leaks(bytes, canary.replace("@example.org", "")), `${canary}: ${String(place)}`);
      }
    }
    assert.ok(site.proxy.exchanges.every(({ method }) => method !== "OPTIONS"));
  },
);

const REVEAL = `<button onclick="field.type = 'text'">Show</button>`;
const SWAP = `<button onclick="field.outerHTML = '<input id=field>'">Show</button>`;
const SECRETS = {
  "a password": `<input id="field" type="password">`,
  "a password shown before its first event": `<input id="field" type="password">${REVEAL}`,
  "a password shown by swapping the field": `<input id="field" type="password">${SWAP}`,
  "a password that a script adds and shows": `<script>
    document.documentElement.insertAdjacentHTML("beforeend", "<input id=field type=password>");
    field.type = "text"</script>`,
  "a card number": `<input id="field" autocomplete="section-a billing CC-Number">`,
  "a one-time code": `<input id="field" autocomplete="one-time-code">`,
  "a marked field": `<textarea id="field" data-kinesic-secret></textarea>`,
  "a field in a marked element": `<div data-kinesic-secret><p><input id="field"></div>`,
  "a field whose mark is taken off": `<div data-kinesic-secret><input id="field"></div>
    <script>field.parentNode.removeAttribute("data-kinesic-secret")</script>`,
  "any field of a closed shadow root": `<div></div><script>
    const root = document.querySelector("div").attachShadow({ mode: "closed" });
    field = root.appendChild(document.createElement("input"))</script>`,
};

/** Types into `field`, and tells which kinds of key record the scorer got. */
async function typingIn({ page, ready, received }: Stage): Promise<string[]> {
  await ready();
  await page.evaluate("document.querySelector('button')?.click(); field.focus()");
  await page.keyboard.type("abc123");
  const kinds = (await received()).flatMap((record) => Object.keys(record));
  return kinds.filter((kind) => kind.endsWith("keys"));
}

for (const [secret, html] of Object.entries(SECRETS)) {
  pageTest(`${secret} sends only a summary`, async (stage) => {
    await stage.show(stage.site.tag("") + html);
    assert.deepEqual(await typingIn(stage), ["secret_keys"]);
  });
}

pageTest(
  "names that mean a secret make one, and names that resemble them do not",
  async (stage) => {
    const secret = "user[password] newPwd pin card_number ccNum cvv2 otp code verificationCode ssn";
    const ordinary = "email passenger passport shipping postal_code zipCode cardholder spinner";
    const names = `${secret} ${ordinary}`.split(" ");
    await stage.open(names.map((name) => `<input name="${name}">`).join(""));
    for (const field of await stage.page.locator("input").all()) await field.fill("word");
    const fills = recordsOf(await stage.received(), "fill");
    assert.equal(names.filter((_, index) => fills[index]?.secret).join(" "), secret);
  },
);

pageTest("presses on a secret keypad have no position", async ({ page, open, received }) => {
  await open(`<div data-kinesic-secret><button>1</button><button>2</button></div>`);
  for (const button of await page.locator("button").all()) await button.click();
  const records = await received();
  const clicks = recordsOf(records, "click").map(({ position, place }) => position ?? place);
  assert.deepEqual(clicks, [null, null]);
  assert.deepEqual(recordsOf(records, "stroke"), []);
});

pageTest("no cookie is sent with the visit, and nothing is stored or probed", async (stage) => {
  await stage.page.context().addCookies([{ name: "session", value: "1", url: stage.site.url }]);
  await stage.open(SIGNUP_FORM);
  const [environment] = recordsOf(await stage.received(), "environment");
  assert.deepEqual([environment?.deviceKey, environment?.probeHash], [null, null]);
  assert.equal(await stage.page.evaluate("localStorage.length + sessionStorage.length"), 0);
  assert.equal(stage.site.proxy.to("/ticket")[0]?.headers.cookie, undefined);
});

pageTest("a site that opts in gets the same device key and probe on each visit", async (stage) => {
  const visit = async () => {
    await stage.show(stage.site.tag("async data-device-key data-probe"));
    await stage.ready();
    const [environment] = recordsOf(await stage.received(), "environment");
    return [environment?.deviceKey, environment?.probeHash];
  };
  const first = await visit();
  assert.ok(first.every(Boolean));
  assert.deepEqual(await visit(), first);
});
