/** The mean time that the collector adds to an event: the same events with it, less without. */

import { Activity, openSignup, report, withPage } from "./support.ts";

const ROUNDS = 5;
const ROUND_MS = 5 * 60_000;

await withPage(async (page, site) => {
  const perEventMs = async (collector: boolean) => {
    await openSignup(page, site, collector);
    const activity = await Activity.generate();
    return (await activity.continueFor(page, ROUND_MS)) / activity.events;
  };
  const addedMs = [];
  for (let round = 0; round < ROUNDS; round++) {
    addedMs.push((await perEventMs(true)) - (await perEventMs(false)));
  }
  addedMs.sort((a, b) => a - b);
  console.log(`rounds: ${addedMs.map((ms) => ms.toFixed(4)).join(", ")} ms`);
  report("mean time of a handler, median round", addedMs[ROUNDS >> 1] ?? NaN, 0.1, "ms");
});
