/** The demo's login and contract, and their evidence as another implementation reads it. */

import assert from "node:assert/strict";
import { type JsonWebKey, createHash, createPublicKey, verify } from "node:crypto";
import type { Page } from "playwright-core";
import { assertAccessible, demoTest } from "./support/demo.ts";
import { until } from "./support/process.ts";

const follow = (page: Page, name: string) => page.getByRole("link", { name }).click();
const press = (page: Page, name: string) => page.getByRole("button", { name }).click();
const ready = (page: Page) => until("a ticket", () => page.evaluate("window.kinesic?.token()"));
const decode = (part: string) =>
  JSON.parse(Buffer.from(part, "base64url").toString()) as Record<string, unknown>;

/** A driven browser is stopped as a bot, so it becomes the owner by passing the step-up. */
async function logIn(page: Page): Promise<void> {
  await ready(page);
  await page.getByLabel("Full name").pressSequentially("sample visitor", { delay: 20 });
  await page.getByLabel("Email").fill("visitor@example.com");
  await page.getByLabel("Password").fill("made-up");
  await press(page, "Log in");
  await press(page, "It was me");
  await page.getByText("Thank you, it was you.").waitFor();
}

async function sign(page: Page): Promise<void> {
  await ready(page);
  await until("the signing script", () =>
    page.evaluate(`performance.getEntries().some(({ name }) => name.endsWith("/signing.js"))`),
  );
  await page.getByLabel("Full name").fill("Sample Visitor");
  await page.locator("#pad").hover({ position: { x: 30, y: 60 } });
  const { x, y } = (await page.locator("#pad").boundingBox()) ?? assert.fail("no pad");
  await page.mouse.down();
  for (let step = 1; step <= 20; step++) {
    await page.mouse.move(x + 30 + 12 * step, y + 60 + 30 * Math.sin(step));
  }
  await page.mouse.up();
  await press(page, "Sign the lease");
}

/** By Node's own Ed25519 and JWK import. */
async function verifiedClaims(document: string, scorer: string) {
  const published = await fetch(new URL("/.well-known/jwks.json", scorer));
  const { keys } = (await published.json()) as { keys: JsonWebKey[] };
  const [header = "", claims = "", signature = ""] = document.split(".");
  const { alg, kid } = decode(header);
  const key = keys.find((it) => it.kid === kid) ?? assert.fail("the key is not published");
  const members = JSON.stringify({ crv: key.crv, kty: key.kty, x: key.x });
  assert.deepEqual([alg, kid], ["EdDSA", createHash("sha256").update(members).digest("base64url")]);
  const [signed, seal] = [Buffer.from(`${header}.${claims}`), Buffer.from(signature, "base64url")];
  assert.ok(verify(null, signed, createPublicKey({ key, format: "jwk" }), seal));
  return decode(claims);
}

demoTest("an owner logs in and signs, and a script in their name is not learned", async (page) => {
  const baseline = page.locator("#baseline");
  await follow(page, "Takeover");
  await assertAccessible(page);
  const scorer = await page.locator("script[data-sitekey]").getAttribute("src");
  for (const said of [/nothing to compare/, /1 earlier visit\. .* too few/, /2 earlier visits/]) {
    await logIn(page);
    assert.match(await baseline.innerText(), said);
    await follow(page, "Log in again");
  }

  await follow(page, "Let a script log in");
  assert.match(await baseline.innerText(), /3 earlier visits\. The takeover risk is \d+/);
  assert.match(await page.locator("#decision").innerText(), /challenge|block/);

  await follow(page, "Sign a contract");
  await page.locator("#pad").waitFor();
  await assertAccessible(page);
  await sign(page);
  assert.match(await baseline.innerText(), /3 earlier visits/);
  assert.match(await page.locator("#route").innerText(), /Senior approver/);
  await assertAccessible(page);

  const document = await (await fetch(`${page.url()}/evidence.jws`)).text();
  const { transaction, signature_strokes, review_ms } = await verifiedClaims(
    document,
    scorer ?? "",
  );
  const lease = { id: "lease-1", value: 75000, currency: "EUR", document_type: "lease" };
  assert.deepEqual([transaction, signature_strokes], [{ ...lease, approver: null }, 1]);
  assert.ok(Number(review_ms) > 0);
});
