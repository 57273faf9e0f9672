/** How long a browser takes over a proof of work of the base cost. */

import assert from "node:assert/strict";
import { until } from "../support/process.ts";
import { openSignup, report, withPage } from "./support.ts";

const ROUNDS = 7;
/** A mid-range phone is about four times slower than a server's core, and should take seconds. */
const MAX_SECONDS = 1.5;

await withPage(async (page, site) => {
  await site.applyPolicy("format = 1\nproof_of_work = true");
  await openSignup(page, site, true);
  const seconds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const work = await until("a puzzle", async () => (await site.assess("", { action: "a" })).work);
    const startMs = performance.now();
    const token = await page.evaluate<string>(
      `kinesic.token("a", { work: "${work.puzzle ?? ""}" })`,
    );
    seconds.push((performance.now() - startMs) / 1000);
    assert.ok(token.includes("."));
  }
  seconds.sort((a, b) => a - b);
  console.log(seconds.map((time) => time.toFixed(2)).join(" "));
  report("median time of a proof", seconds[ROUNDS >> 1] ?? NaN, MAX_SECONDS, "s");
});
