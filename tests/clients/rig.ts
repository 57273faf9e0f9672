/** What the backend clients are tested against: a scorer, a browser's tokens, and faults. */

import type { ServerResponse } from "node:http";
import { after } from "node:test";
import type { Kinesic } from "../../collector-wasm/browser/contract.ts";
import { launchPlaywright } from "../support/chromium.ts";
import { listen } from "../support/http.ts";
import { TIMEOUT_MS, until } from "../support/process.ts";
import { Scorer } from "../support/scorer.ts";

type Always = "allow" | "block";

export const scorer = await Scorer.start();
export const browser = await launchPlaywright();
const seenKeys = new Set<unknown>();

/**
 * `/sites` and `/token/ALWAYS` serve tests in other languages. `/drip/0`, `/status/CODE` and
 * `/lose/0`, which drops each call's first reply, are addresses of a scorer with that fault.
 */
export const rig = await listen(async ({ url = "", headers }, body, response) => {
  const [, route, argument = "", ...path] = url.split("/");
  if (route === "sites") return response.end(JSON.stringify({ url: scorer.url, ...sites }));
  if (route === "token") return response.end(await token(argument as Always));
  if (route === "status") return response.writeHead(Number(argument)).end("<h1>A proxy</h1>");
  if (route === "drip") return drip(response);
  if (route !== "lose") return response.writeHead(200, { "content-type": "text/html" }).end();
  const key = String(headers["idempotency-key"]);
  const reply = await fetch([scorer.url, ...path].join("/"), {
    method: "POST",
    headers: { authorization: String(headers.authorization), "idempotency-key": key },
    body: body.toString(),
  });
  if (seenKeys.has(key)) return response.end(await reply.text());
  seenKeys.add(key);
  return response.destroy();
});

export const sites = {
  allow: await scorer.addSite("allow", [rig.url], ["--always", "allow"]),
  block: await scorer.addSite("block", [rig.url], ["--always", "block"]),
};
const pages = { allow: await open("allow"), block: await open("block") };

after(async () => {
  rig.close();
  await browser.close();
  await scorer.close();
});

/** A fresh token for the action `signup`. */
export function token(always: Always): Promise<string> {
  const make = () => (window as unknown as { kinesic: Kinesic }).kinesic.token("signup");
  return until("a token", () => pages[always].evaluate(make));
}

async function open(always: Always) {
  const page = await browser.newPage();
  page.setDefaultTimeout(TIMEOUT_MS);
  await page.goto(rig.url);
  const { sitekey } = sites[always];
  await page.setContent(
    `<script src="${scorer.url}/v1/kinesic.js" data-sitekey="${sitekey}"></script>`,
  );
  return page;
}

/** Never silent for long, and never done: only a deadline for the whole call ends it. */
function drip(response: ServerResponse): ServerResponse {
  const timer = setInterval(() => response.write(" "), 50);
  return response.on("close", () => {
    clearInterval(timer);
  });
}
