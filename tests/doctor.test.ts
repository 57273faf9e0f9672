/** `kinesic doctor`, through proxies with the usual faults, and `kinesic completions`. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { after, test } from "node:test";
import { listen } from "./support/http.ts";
import { start } from "./support/process.ts";
import { BINARY, Scorer, kinesic } from "./support/scorer.ts";

const scorer = await Scorer.start();
const site = await scorer.addSite("shop", ["https://shop.example"]);
after(() => scorer.close());

interface Fault {
  sent?: (headers: IncomingHttpHeaders) => unknown;
  localAddress?: string;
  replied?: IncomingHttpHeaders;
  rewrite?: (body: string) => string;
}

/** What is not `ok`, by check. This scorer never has IP data. */
async function doctor(url: string, flags = ["--secret", site.secret]) {
  const run = start(BINARY, ["doctor", url, "--json", ...flags]);
  await once(run.child, "close");
  const all = JSON.parse(run.output()) as Record<"check" | "level" | "message" | "fix", string>[];
  assert.equal(run.child.exitCode, Number(all.some(({ level }) => level === "fail")));
  const found = all.filter(({ check, level }) => level !== "ok" && check !== "ip-data");
  return found.map((it) => `${it.level} ${it.check}: ${it.message} ${it.fix}`).join("\n");
}

async function through({ sent, localAddress, replied, rewrite }: Fault): Promise<string> {
  const proxy = await listen(async ({ url = "", method, headers }, body, response) => {
    sent?.(headers);
    const call = request(scorer.url + url.replace("/sub", ""), { method, headers, localAddress });
    const [reply] = (await once(call.end(body), "response")) as [IncomingMessage];
    const bytes = await buffer(reply);
    delete reply.headers["content-length"];
    response.writeHead(reply.statusCode ?? 0, { ...reply.headers, ...replied });
    response.end(rewrite && url.endsWith("status") ? rewrite(bytes.toString()) : bytes);
  });
  return doctor(`${proxy.url}/sub/v1/kinesic.js`).finally(proxy.close);
}

test("a sound deployment lacks only its IP data", async () => {
  assert.equal(await through({}), "");
  assert.match(await kinesic(["doctor", scorer.url]), /WARN +ip-data.*\n.*kinesic intel update/);
  const rewrite = (body: string) => body.replace('hours":null', 'hours":240');
  const old = await listen(async (_request, _body, response) =>
    response.end(rewrite(await (await fetch(`${scorer.url}/v1/status`)).text())),
  );
  const run = start(BINARY, ["doctor", old.url]);
  await once(run.child, "close").finally(old.close);
  assert.match(run.output(), /WARN +ip-data.*10 days old/);
});

test("each fault of a proxy is found, with its fix", async () => {
  const slow = (body: string) => body.replace(/_ms":\d+/, `_ms":${Date.now() - 600_000}`);
  const faults: [Fault, RegExp][] = [
    [{ replied: { "content-type": "text/plain" } }, /^fail script.*\nwarn wasm.*application\/wasm/],
    [{ replied: { "access-control-allow-origin": "*, *" } }, /^fail origin.*CORS/],
    [{ sent: (it) => delete it.origin }, /^fail origin.*Origin header is lost/],
    [{ sent: (it) => delete it.authorization }, /^fail secret.*Authorization/],
    [{ sent: (it) => (it["x-forwarded-for"] = "192.0.2.1") }, /^warn proxy.*-proxy 127.0.0.1/],
    [{ localAddress: "127.0.0.2" }, /^warn proxy.*append to X-Forwarded-For/],
    [{ rewrite: slow }, /^warn clock.* s behind/],
  ];
  for (const [fault, expected] of faults) assert.match(await through(fault), expected);
});

test("a wrong address, secret, sitekey or origin is named", async () => {
  assert.match(await doctor(`${scorer.url}/wrong`), /^fail scorer.*404/);
  assert.match(await doctor(scorer.url, ["--secret", "ksk_wrong"]), /^fail secret: No site/);
  const page = (sitekey: string) => ["--sitekey", sitekey, "--origin", "https://www.shop.example"];
  assert.match(
    await doctor(scorer.url, page("kpk_wrong")),
    /^fail origin.*no site has the sitekey/,
  );
  assert.match(await doctor(scorer.url, page(site.sitekey)), /^fail origin.*does not list it/);
});

test("completions name the commands' flags", async () => {
  for (const shell of ["bash", "zsh", "fish"]) {
    assert.match(await kinesic(["completions", shell]), /trusted-proxy/);
  }
});
