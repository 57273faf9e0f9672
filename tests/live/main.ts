/** `cargo xtask live`: plays bots and people into real browsers, and counts who is stopped. */

import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Scorer } from "../support/scorer.ts";
import { Site } from "../support/site.ts";
import { readOptions } from "./options.ts";
import { type Job, schedule } from "./schedule.ts";
import { isMiss, table } from "./table.ts";
import { type Outcome, visit } from "./visit.ts";

/** Browsers that start together starve the first visits. */
const STAGGER_MS = 3_000;

const options = readOptions();
if (options.save) mkdirSync(options.save, { recursive: true });
const jobs = await schedule(options);
const total = jobs.flat().length;
const outcomes: Outcome[] = [];
const scorer = await Scorer.start();
try {
  const displays = Math.min(options.displays, jobs.length);
  await Promise.all(Array.from({ length: displays }, (_, index) => work(index)));
} finally {
  await scorer.close();
}

save("table.md", table(outcomes));
console.log(table(outcomes));
for (const miss of outcomes.filter(isMiss)) console.log(`- Missed: ${describe(miss)}`);
if (outcomes.length < total) {
  console.error(`error: ${total - outcomes.length} of ${total} visits failed, and are not counted`);
  process.exitCode = 1;
}

async function work(display: number): Promise<void> {
  await sleep(display * STAGGER_MS);
  for (let job = jobs.shift(); job; job = jobs.shift()) await run(job);
}

async function run(job: Job): Promise<void> {
  const site = await Site.start(scorer);
  for (const [cohort, plan] of job) {
    try {
      const { outcome, trace } = await visit(site, cohort, plan);
      outcomes.push(outcome);
      save(`${cohort.name}.jsonl`, `${JSON.stringify(trace)}\n`);
      save("verdicts.jsonl", `${JSON.stringify(outcome)}\n`);
      console.error(`${outcomes.length}/${total} ${describe(outcome)}`);
    } catch (error) {
      console.error(`error: ${cohort.name}, ${plan.id}: ${String(error)}`);
      break;
    }
  }
  site.close();
}

function describe({ id, kinesic }: Outcome): string {
  return `${id}: ${kinesic.decision}, risk ${kinesic.risk}`;
}

function save(file: string, text: string): void {
  if (options.save) appendFileSync(join(options.save, file), text);
}
