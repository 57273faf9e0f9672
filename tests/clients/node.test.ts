/** `kinesic/server` and `kinesic/express`, against the real scorer. */

import assert from "node:assert/strict";
import { test } from "node:test";
import express from "express";
import { protect } from "../../clients/node/src/express.ts";
import {
  Kinesic,
  type Options,
  TrustedProxies,
  clientAddress,
} from "../../clients/node/src/index.ts";
import { listen } from "../support/http.ts";
import { installPackage } from "../support/package.ts";
import { TIMEOUT_MS, start } from "../support/process.ts";
import { appendBlocks, signUp } from "./quickstart.ts";
import { rig, scorer, sites, token } from "./rig.ts";

function client(options: Options = {}): Kinesic {
  const { secret } = sites.allow;
  const onDegraded = () => undefined;
  return new Kinesic({ url: scorer.url, secret, timeoutMs: TIMEOUT_MS, onDegraded, ...options });
}

test("a verdict is stored with its fields, and takes an outcome", async () => {
  const kinesic = client();
  const fields = { email: "a@example.com", account: 7, links: { payment: "fp_1" } };
  const verdict = await kinesic.assess({ token: await token("allow"), ...fields });
  assert.deepEqual([verdict.stopped, verdict.degraded, verdict.test], [false, false, true]);
  assert.match(JSON.stringify(verdict.facts?.links), /"name":"payment"/);
  await kinesic.report(verdict.id, { label: "legitimate" });
  const stored = await kinesic.assessment(verdict.id ?? "");
  assert.deepEqual([stored.email, stored.account], ["a@example.com", "7"]);
  assert.match(JSON.stringify(stored.outcome), /legitimate/);
  assert.equal((await kinesic.lookup({ email: "nobody" })).email?.valid, false);
});

test("events make an account, which can be read and erased", async () => {
  const kinesic = client();
  const account = "команда/ada@example.com?";
  assert.equal(await kinesic.account(account), null);
  const call = { id: 1, account, type: "api_call", endpoint: "/v1/a\0", status: 200, ip: "none" };
  await kinesic.events([
    { account, type: "signup", time: new Date(Date.now() - 3_600_000) },
    call,
    call,
  ]);
  const found = await kinesic.account(account);
  assert.deepEqual([found?.state, found?.events], ["watch", 2]);
  await assert.rejects(kinesic.events([{ account, type: "login", time: "soon" }]), /time/);
  assert.deepEqual([await kinesic.erase(account), await kinesic.erase(account)], [true, false]);
  assert.equal(await kinesic.account(account), null);
});

test("a transaction is sent on, and a takeover handed back", async (t) => {
  const echo = await listen((_, body, response) => {
    const { transaction } = JSON.parse(body.toString()) as { transaction: object };
    return response.end(JSON.stringify({ decision: "allow", takeover: transaction }));
  });
  t.after(() => {
    echo.close();
  });
  const transaction = { id: "c-1", value: 60_000.5, currency: "EUR", approver: "ada" };
  const verdict = await client({ url: echo.url }).assess({ transaction });
  assert.deepEqual(verdict.takeover, transaction);
  await assert.rejects(client().assess({ transaction: { value: NaN } }), /finite/);
});

test("a retry after a lost reply is not a replay", async () => {
  const verdict = await client({ url: `${rig.url}/lose/0` }).assess({
    token: await token("allow"),
  });
  assert.deepEqual([verdict.token.error, verdict.degraded], [null, false]);
});

test("an outage gives a degraded verdict, open unless told otherwise", async () => {
  for (const fault of ["status/502", "drip/0"]) {
    const options = { url: `${rig.url}/${fault}`, timeoutMs: 300 };
    const open = await client(options).assess({});
    assert.deepEqual([open.decision, open.degraded, open.id], ["allow", true, null]);
    assert.equal((await client({ ...options, failOpen: false }).assess({})).stopped, true);
  }
});

test("a refusal or a bad setting throws", async () => {
  await assert.rejects(client({ secret: "ksk_wrong" }).assess({}), { code: "bad_secret" });
  for (const status of [200, 302, 403, 413, 429]) {
    const refused = client({ url: `${rig.url}/status/${status}` }).assess({});
    await assert.rejects(refused, { code: "unexpected_reply" });
  }
  for (const bad of [{ secret: "" }, { secret: "a\nb" }, { url: "localhost:8080" }]) {
    assert.throws(() => client(bad), TypeError);
  }
});

test("nothing that a visitor sends earns an error or a degraded verdict", async () => {
  for (const bad of ["é".repeat(1e6), "a\0b", "\ud800", ["a", "b"], { toString: 1 }]) {
    const text = typeof bad === "string" ? bad : "x";
    const verdict = await client().assess({
      ...{ token: bad, email: bad, account: bad, country: bad, links: { promo: bad } },
      ...{ ip: text, headers: { "User-Agent": text, other: text } },
    });
    assert.deepEqual([verdict.stopped, verdict.degraded], [true, false]);
  }
});

test("the client's address is read from the right, through trusted proxies only", () => {
  const proxies = new TrustedProxies(["10.0.0.0/8", "unix"]);
  for (const [remoteAddress, hops, expected] of [
    ["192.0.2.1", "198.51.100.7", "192.0.2.1"],
    ["::ffff:10.0.0.1", "192.0.2.9, 198.51.100.7:4711, 10.0.0.2", "198.51.100.7"],
    ["10.0.0.1", "192.0.2.9, unknown", "10.0.0.1"],
    [undefined, "[2001:db8::1]:80", "2001:db8::1"],
  ]) {
    const request = { socket: { remoteAddress }, headers: { "x-forwarded-for": hops } };
    assert.equal(clientAddress(request, proxies), expected);
  }
});

test("the middleware passes a good token once, and a wrong secret never", async (t) => {
  const app = express().set("env", "test");
  for (const [path, secret] of Object.entries({ "/": sites.allow.secret, "/wrong": "ksk_wrong" })) {
    app.post(path, protect(client({ secret }), { action: "signup" }), (_, reply) => reply.end());
  }
  const server = await listen((request, _body, response) => app(request, response));
  t.after(server.close);
  const headers = { "kinesic-token": await token("allow") };
  const post = async (path: string) =>
    (await fetch(server.url + path, { method: "POST", headers })).status;
  assert.deepEqual([await post("/wrong"), await post("/"), await post("/")], [500, 200, 403]);
});

test("the Express quick start works with the packed package", async (t) => {
  const app = await installPackage(["express"]);
  t.after(app.remove);
  appendBlocks("docs/quickstart-express.md", app.path);
  await signUp((env) => start("node", ["server.mjs"], { cwd: app.path, env }));
});
