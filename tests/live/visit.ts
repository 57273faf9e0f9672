/** One live visit, judged by all three detectors. */

import assert from "node:assert/strict";
import { play } from "../support/player/index.ts";
import { isStopped, recordsOf } from "../support/scorer.ts";
import type { Site } from "../support/site.ts";
import type { Trace } from "../support/trace.ts";
import { type Cohort, PEOPLE } from "./cohorts.ts";
import { RIVALS_TAG, rivalsVerdicts } from "./rivals.ts";

export type Outcome = Awaited<ReturnType<typeof visit>>["outcome"];

/** Throws if anything but behaviour could have decided it. */
export async function visit(site: Site, cohort: Cohort, plan: Trace) {
  const { token, seen, fields } = await play(site, plan, cohort.driver, RIVALS_TAG);
  const assessment = await site.assess(token, { action: "signup" });
  assert.equal(assessment.token.error, null, `invalid token: ${assessment.token.error ?? ""}`);
  const [environment] = recordsOf(await site.records(assessment), "environment");
  assert.equal(environment?.webdriver, false, "navigator.webdriver shows");
  assert.doesNotMatch(String(environment.userAgent), /Headless/);
  assert.ok(seen.events.at(-1)?.filled, "nothing reached the form");

  const id = `live/${cohort.name}/${plan.id}`;
  const { risk, decision, reasons, families } = assessment;
  const isPerson = cohort === PEOPLE;
  return {
    outcome: {
      id,
      cohort: cohort.name,
      kinesic: { stopped: isStopped(assessment), risk, decision, reasons, families },
      ...rivalsVerdicts(fields),
      lateMs: cohort.selfPaced ? [] : lateness(plan, seen),
    },
    trace: {
      id,
      label: isPerson ? "human" : "bot",
      person: isPerson ? plan.person : `live/${cohort.name}`,
      environment,
      events: seen.events,
    },
  };
}

/** How far each character's press was behind the most punctual one. Empty if any was lost. */
function lateness(plan: Trace, seen: Trace): number[] {
  const presses = ({ events }: Trace) =>
    events.filter(({ type, key, repeat }) => type === "keydown" && key?.length === 1 && !repeat);
  const [due, came] = [presses(plan), presses(seen)];
  if (due.length !== came.length) return [];
  const offsets = came.map(({ t }, index) => t - (due[index]?.t ?? 0));
  const least = Math.min(...offsets);
  return offsets.map((offset) => Math.round(offset - least));
}
