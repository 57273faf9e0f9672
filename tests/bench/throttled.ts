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
/** A listener that reads a size makes the browser do the last two at once. */
const COSTS = ["ScriptDuration", "RecalcStyleDuration", "LayoutDuration"];

/** A click also has its release and itself measured, as any other does. */
type Ending = "submit" | "click";
type Point = [x: number, y: number];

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
  const tasksMs: number[] = [];
  const addedMs = async (ending: Ending) => {
    const added: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const ours = await signUp(browser, site, true, ending);
      tasksMs.push(ours.longestTaskMs);
      added.push(ours.submitMs - (await signUp(browser, site, false, ending)).submitMs);
    }
    return median(added);
  };
  report("added to a submit, median visit", await addedMs("submit"), 16, "ms");
  const clickMs = await addedMs("click");
  console.log(`added to a click and its submit, median visit: ${clickMs.toFixed(1)} ms`);
  report("longest task, median visit", median(tasksMs), 50, "ms");
}).finally(() => browser.close());

/** It uses no locator, since Playwright's own scripts in the page would be its longest tasks. */
async function signUp(browser: Browser, site: Site, collector: boolean, ending: Ending) {
  const page = await browser.newPage();
  const release = site.proxy.hold("core.wasm");
  await page.goto(site.page(SIGNUP_FORM));
  const controls = await page.evaluate<Point[]>(`[...document.forms[0]].map((control) => {
    const { x, y } = control.getBoundingClientRect();
    return [x + 20, y + 10];
  })`);
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  await browser.startTracing(page, { categories: ["toplevel"] });

  if (collector) await addTag(page, site.tag());
  await moveEarly(page);
  const tickets = site.proxy.to("/ticket").length;
  release();
  if (collector) await until("a ticket", () => site.proxy.to("/ticket")[tickets]?.status);
  await fill(page, controls);
  if (ending === "click") await page.mouse.down();
  const beforeMs = await busyMs(session);
  if (ending === "click") await page.mouse.up();
  else await session.send("Runtime.evaluate", { expression: "document.forms[0].requestSubmit()" });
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

async function addTag(page: Page, tag: string): Promise<void> {
  await page.evaluate(`new Promise((loaded) => {
    const fragment = new Range().createContextualFragment(${JSON.stringify(tag)});
    fragment.firstChild.onload = () => loaded();
    document.head.append(fragment);
  })`);
}

async function moveEarly(page: Page): Promise<void> {
  await page.evaluate(`(async () => {
    for (let x = 0; x < ${EARLY_MOVES}; x++) {
      const move = { pointerType: "mouse", clientX: x % 500, clientY: x % 70 };
      document.body.dispatchEvent(new PointerEvent("pointermove", move));
      if (x % 20 === 0) await new Promise((next) => setTimeout(next));
    }
  })()`);
}

/** Ends with the pointer on the button. */
async function fill(page: Page, controls: Point[]): Promise<void> {
  const texts = ["Ada Lovelace", "ada@example.com", "analytical"];
  for (const [index, [x, y]] of controls.entries()) {
    await page.mouse.move(x, y, { steps: 15 });
    const text = texts[index];
    if (!text) return;
    await page.mouse.click(x, y);
    await page.keyboard.type(text);
  }
}

async function busyMs(session: CDPSession): Promise<number> {
  const { metrics } = await session.send("Performance.getMetrics");
  const seconds = COSTS.map((cost) => metrics.find(({ name }) => name === cost)?.value ?? NaN);
  return 1000 * seconds.reduce((sum, each) => sum + each);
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
  const meanMs = values.reduce((sum, ms) => sum + ms) / values.length;
  const each = values.map((ms) => ms.toFixed(1)).join(", ");
  console.log(`visits: ${each} ms; mean ${meanMs.toFixed(1)} ms`);
  return values[values.length >> 1] ?? NaN;
}
