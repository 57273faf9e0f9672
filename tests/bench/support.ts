/** What the browser benchmarks share. */

import type { Page } from "playwright-core";
import { launchPlaywright } from "../support/chromium.ts";
import { until } from "../support/process.ts";
import { Scorer } from "../support/scorer.ts";
import { SIGNUP_FORM, Site } from "../support/site.ts";
import { type TraceEvent, generate } from "../support/trace.ts";

export async function withSite(run: (site: Site) => Promise<void>): Promise<void> {
  const scorer = await Scorer.start();
  const site = await Site.start(scorer);
  try {
    await run(site);
  } finally {
    site.close();
    await scorer.close();
  }
}

export async function withPage(run: (page: Page, site: Site) => Promise<void>): Promise<void> {
  const browser = await launchPlaywright();
  await withSite(async (site) => run(await browser.newPage(), site)).finally(() => browser.close());
}

/** Opens a signup page in which `dispatchTrace` works. */
export async function openSignup(page: Page, site: Site, collector: boolean): Promise<void> {
  await page.goto(
    site.page((collector ? site.tag() : "") + SIGNUP_FORM + site.script("dispatcher")),
  );
  if (collector) await until("a ticket", () => page.evaluate("kinesic.token()"));
}

/** Generated person-like signups, one straight after another, for as long as they are asked for. */
export class Activity {
  /** Of the page's time. */
  elapsedMs = 0;
  events = 0;
  private turn = 0;

  private constructor(private readonly signups: TraceEvent[][]) {}

  static async generate(): Promise<Activity> {
    const traces = await generate("person-like", 20, 1);
    return new Activity(traces.map(({ events }) => events.filter(({ type }) => type !== "submit")));
  }

  /** Returns how many milliseconds the page spent dispatching. */
  async continueFor(page: Page, durationMs: number): Promise<number> {
    let spentMs = 0;
    for (const endMs = this.elapsedMs + durationMs; this.elapsedMs < endMs;) {
      const events = this.signups[this.turn++ % this.signups.length] ?? [];
      spentMs += await page.evaluate<number>(
        `dispatchTrace(${JSON.stringify(events)}, ${this.elapsedMs})`,
      );
      this.elapsedMs += events.at(-1)?.t ?? Infinity;
      this.events += events.length;
    }
    return spentMs;
  }
}

/** Prints a figure beside its target, and fails the benchmark if it is over. */
export function report(what: string, value: number, limit: number, unit: string): void {
  const verdict = value <= limit ? "ok" : "MISSED";
  console.log(`${what}: ${Number(value.toPrecision(4))} ${unit} (at most ${limit}): ${verdict}`);
  if (verdict !== "ok") process.exitCode = 1;
}
