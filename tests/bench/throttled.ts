/**
 * On a CPU slowed four times: the longest task of a first visit, and the time added to its submit.
 * Both are the page's thread's own time, which leaves out its waits for a core.
 */

import type { Browser, CDPSession, Page } from "playwright-core";
import { launchPlaywright } from "../support/chromium.ts";
import { until } from "../support/process.ts";
import { SIGNUP_FORM, type Site } from "../support/site.ts";
import { report, withSite } from "./support.ts";

/** Throttling stops the thread in bursts, so single visits differ severalfold. */
const ROUNDS = 21;
const SLOWDOWN = 4;
/** The module comes late, after this many events. */
const EARLY_MOVES = 1000;

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** The thread's time, in microseconds. */
  tdur?: number;
  args: { name?: string };
}

const browser = await launchPlaywright();
await withSite(async (site) => {
  const [tasksMs, addedMs] = [[], []] as [number[], number[]];
  for (let round = 0; round < ROUNDS; round++) {
    const ours = await signUp(browser, site, true);
    tasksMs.push(ours.longestTaskMs);
    addedMs.push(ours.submitMs - (await signUp(browser, site, false)).submitMs);
  }
  report("longest task, median visit", median(tasksMs), 50, "ms");
  report("added to a submit, median visit", median(addedMs), 5, "ms");
}).finally(() => browser.close());

async function signUp(browser: Browser, site: Site, collector: boolean) {
  const page = await browser.newPage();
  const release = site.proxy.hold("core.wasm");
  await page.goto(site.page((collector ? site.tag() : "") + SIGNUP_FORM));
  await page.evaluate(`for (let x = 0; x < ${EARLY_MOVES}; x++) document.body.dispatchEvent(
    new PointerEvent("pointermove", { pointerType: "mouse", clientX: x % 500, clientY: x % 70 }))`);
  await page.click("[name=name]");
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  await browser.startTracing(page, { categories: ["toplevel"] });

  const tickets = site.proxy.to("/ticket").length;
  release();
  if (collector) await until("a ticket", () => site.proxy.to("/ticket")[tickets]?.status);
  await fill(page);
  const beforeMs = await busyMs(session);
  await session.send("Runtime.evaluate", { expression: "document.forms[0].requestSubmit()" });
  // Chrome reads the form once more before it posts. An earlier question would miss that, or be
  // answered in the middle of it and count its own time.
  await until("the post", () => site.submissions.length);
  const submitMs = (await busyMs(session)) - beforeMs;
  const trace = (await browser.stopTracing()).toString();
  const token = site.submissions.pop()?.token ?? "";
  if (collector && !(await site.assess(token)).token.valid) throw new Error("no valid token");
  await page.close();
  return { submitMs, longestTaskMs: longestTaskMs(trace) };
}

async function fill(page: Page): Promise<void> {
  for (const [index, text] of ["Ada Lovelace", "ada@example.com", "analytical"].entries()) {
    await page.mouse.move(60, 20 + 37 * index, { steps: 15 });
    await page.locator("input").nth(index).pressSequentially(text);
  }
}

/** The time spent in scripts' listeners, which is all that the collector adds. */
async function busyMs(session: CDPSession): Promise<number> {
  const { metrics } = await session.send("Performance.getMetrics");
  return 1000 * (metrics.find(({ name }) => name === "ScriptDuration")?.value ?? NaN);
}

function longestTaskMs(trace: string): number {
  const { traceEvents } = JSON.parse(trace) as { traceEvents: TraceEvent[] };
  const thread = ({ pid, tid }: TraceEvent) => `${pid}/${tid}`;
  const pages = traceEvents.filter(({ args }) => args.name === "CrRendererMain").map(thread);
  const tasks = traceEvents.filter(
    (it) => it.name.endsWith("RunTask") && pages.includes(thread(it)),
  );
  return tasks.length ? Math.max(...tasks.map(({ tdur = 0 }) => tdur)) / 1000 : NaN;
}

function median(values: number[]): number {
  values.sort((a, b) => a - b);
  console.log(`visits: ${values.map((ms) => ms.toFixed(1)).join(", ")} ms`);
  return values[values.length >> 1] ?? NaN;
}
