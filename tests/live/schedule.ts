/** The visits of a run. */

import type { Trace } from "../support/trace.ts";
import { BOTS, COPIES, type Cohort, FIRST_STROKES, PEOPLE, REUSED_STROKES } from "./cohorts.ts";
import type { Options } from "./options.ts";
import { copyOf, heldOut, inTurn, strokeWithAutofill } from "./plans.ts";

/** Visits to one new site, in order, so that only a copy or a reused stroke has any history to be judged by. */
export type Job = [cohort: Cohort, plan: Trace][];

/** Cohorts take turns, so that a busy spell of the machine falls on all of them. */
export async function schedule(options: Options): Promise<Job[]> {
  const groups = [await reusedStroke(options), await recordings(options)];
  for (const [index, cohort] of BOTS.entries()) {
    if (!options.cohorts.includes(cohort)) continue;
    const plans = await cohort.plans(options.visits ?? cohort.visits, options.seed + index);
    groups.push(plans.map((plan) => [[cohort, plan]]));
  }
  return inTurn(groups);
}

async function reusedStroke({ cohorts, visits, seed }: Options): Promise<Job[]> {
  const later = cohorts.includes(REUSED_STROKES) ? (visits ?? REUSED_STROKES.visits) : 0;
  if (!later && !cohorts.includes(FIRST_STROKES)) return [];
  const first = FIRST_STROKES.visits;
  const uses = await strokeWithAutofill(first + later, seed);
  return [uses.map((plan, index) => [index < first ? FIRST_STROKES : REUSED_STROKES, plan])];
}

async function recordings({ cohorts, visits, seed }: Options): Promise<Job[]> {
  const wanted = (cohort: Cohort) => (cohorts.includes(cohort) ? (visits ?? cohort.visits) : 0);
  const count = Math.max(wanted(PEOPLE), wanted(COPIES));
  const corpus = process.env.KINESIC_CORPUS;
  if (count && !corpus) console.error("KINESIC_CORPUS is not set: people and copies are skipped");
  if (!count || !corpus) return [];
  const jobs: Job[] = [];
  for (const fill of await heldOut(corpus, count, seed)) {
    const job: Job = [[PEOPLE, fill]];
    if (jobs.length < wanted(COPIES)) job.push([COPIES, await copyOf(fill, seed)]);
    jobs.push(job);
  }
  return jobs;
}
