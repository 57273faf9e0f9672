/** The traces that are played. */

import { createHash } from "node:crypto";
import { join } from "node:path";
import { jsonLines, kinesic } from "../support/scorer.ts";
import { type Trace, generate } from "../support/trace.ts";

const CURVES = ["eased", "bezier", "spline", "wind", "minimum-jerk", "submovements"];
const PACES = ["uniform", "normal", "log-normal", "cadenced"];

export type Plans = (count: number, seed: number) => Promise<Trace[]>;

export const even: Plans = (count, seed) => generate("even", count, seed);

export const humanised: Plans = async (count, seed) => {
  const families = [...CURVES, ...PACES];
  const each = Math.ceil(count / families.length);
  const groups = await Promise.all(families.map((family) => generate(family, each, seed)));
  return inTurn(groups).slice(0, count).map(releasingFirst);
};

/** Those that a mouse and a keyboard can play: they click every field, and type. */
export const agentsByHand: Plans = async (count, seed) => {
  const byHand = ({ events }: Trace) =>
    events.some(({ type }) => type === "keydown") &&
    events.filter(({ type }) => type === "pointerdown").length > 1;
  return (await generate("agent", 10 * count + 20, seed)).filter(byHand).slice(0, count);
};

/** Different fills, by as many as possible of the people whom `kinesic train` holds out. */
export async function heldOut(corpus: string, count: number, seed: number): Promise<Trace[]> {
  const fills = new Map<string, Trace[]>();
  for (const fill of jsonLines<Trace>(await kinesic(["import", "kmt", join(corpus, "kmt")]))) {
    const { id, person = "" } = fill;
    const isHeldOut = createHash("sha256").update(person).digest().readUInt8() % 4 === 0;
    if (isHeldOut && id.includes("/owner/"))
      fills.set(person, [...(fills.get(person) ?? []), fill]);
  }
  const rotated = Array.from(fills.values(), (own) => [...own.splice(seed % own.length), ...own]);
  return inTurn(rotated).slice(0, count);
}

/** A jittered copy, moved back onto the screen if its disguise took it off. */
export async function copyOf(trace: Trace, seed: number): Promise<Trace> {
  const flags = ["--copies-of", "-", "--seed", `${seed}`];
  const copy = JSON.parse(await kinesic(["gym", ...flags], JSON.stringify(trace))) as Trace;
  for (const [side, axis] of (["x", "y"] as const).entries()) {
    const least = copy.events.reduce((low, event) => Math.min(low, event[axis] ?? 0), 0);
    for (const event of copy.events) {
      if (event[axis] !== undefined) event[axis] -= least;
      if (event.box) event.box[side as 0 | 1] -= least;
    }
  }
  return copy;
}

/** A plan may overlap a doubled letter with itself, but a key must come up to go down again. */
function releasingFirst(plan: Trace): Trace {
  const { events } = plan;
  for (const [index, down] of events.entries()) {
    if (down.type !== "keydown") continue;
    const later = events.slice(index + 1).filter(({ code }) => code === down.code);
    const [again, up] = ["keydown", "keyup"].map((type) => later.find((it) => it.type === type));
    if (again && up && up.t >= again.t) up.t = Math.max(down.t, again.t - 1);
    events.sort((a, b) => a.t - b.t);
  }
  return plan;
}

/** The first of each group, then the second of each, and so on. */
export function inTurn<T>(groups: T[][]): T[] {
  const ranked = groups.flatMap((group) => [...group.entries()]);
  return ranked.sort(([a], [b]) => a - b).map(([, item]) => item);
}
