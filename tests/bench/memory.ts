/** The collector's memory over an hour of events. */

import { Activity, openSignup, report, withPage } from "./support.ts";

const STEP_MINUTES = 10;
/** Two pages of Wasm memory. */
const MAX_GROWTH_KIB = 128;
const KEEP_MEMORY = `{
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...parameters) => {
    const result = await instantiate(...parameters);
    window.memory = Object.values(result.instance.exports).find((it) => it.buffer);
    return result;
  };
}`;

await withPage(async (page, site) => {
  await page.addInitScript(KEEP_MEMORY);
  await openSignup(page, site, true);
  const devtools = await page.context().newCDPSession(page);
  const activity = await Activity.generate();
  const rows = [];
  for (let minutes = STEP_MINUTES; minutes <= 60; minutes += STEP_MINUTES) {
    await activity.continueFor(page, minutes * 60_000 - activity.elapsedMs);
    await page.evaluate("kinesic.token()");
    await devtools.send("HeapProfiler.collectGarbage");
    const heapKiB = Math.round((await devtools.send("Runtime.getHeapUsage")).usedSize / 1024);
    const wasmKiB = await page.evaluate<number>("memory.buffer.byteLength / 1024");
    rows.push({ minutes, events: activity.events, wasmKiB, heapKiB });
  }
  console.table(rows);
  const totals = rows.map(({ wasmKiB, heapKiB }) => wasmKiB + heapKiB);
  const growth = (totals.at(-1) ?? NaN) - (totals[1] ?? NaN);
  report("growth from minute 20 to minute 60", growth, MAX_GROWTH_KIB, "KiB");
});
