/** One seeded visit for each way of driving a browser. `cargo xtask live` is the full measurement. */

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { siteTest } from "../support/stage.ts";
import type { Trace } from "../support/trace.ts";
import { BOTS } from "./cohorts.ts";
import { share } from "./table.ts";
import { visit } from "./visit.ts";

const GUARDED = /^(agent-playwright|humanised-.*|ghost-puppeteer|phone-stock)$/;
const SEED = 1;

const durationMs = ({ events }: Trace) => events.at(-1)?.t ?? 0;

describe("in a headed browser, with no sign of automation", { concurrency: true }, () => {
  for (const cohort of BOTS.filter(({ name }) => GUARDED.test(name))) {
    siteTest(`${cohort.title}: the bot is stopped`, async (site) => {
      const plans = await cohort.plans(10, SEED);
      const shortest = plans.reduce((a, b) => (durationMs(b) < durationMs(a) ? b : a));
      const { outcome } = await visit(site, cohort, shortest);
      assert.ok(outcome.kinesic.stopped, JSON.stringify(outcome));
    });
  }
});

test("shares have Wilson's interval", () => {
  const shares = [share(0, 30), share(27, 30), share(10, 10)];
  assert.deepEqual(shares, ["0 (0–11%)", "27 (74–97%)", "10 (72–100%)"]);
});
