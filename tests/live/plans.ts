/** The traces that are played. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { jsonLines, kinesic } from "../support/scorer.ts";
import { type Trace, type TraceEvent, generate } from "../support/trace.ts";
import { textOnly } from "./drivers/stock.ts";

const CURVES = ["eased", "bezier", "spline", "wind", "minimum-jerk", "submovements"];
const PACES = ["uniform", "normal", "log-normal", "cadenced"];
const STROKE_MS = 1000;
const MIN_STROKE_MOVES = 20;
const MIN_STROKE_PX = 150;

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

/** What `cargo xtask corpus` made with this pointer and this typist, and training did not see. */
export function ofTools(pairing: string): Plans {
  return (count, seed) => {
    const file = join(process.env.KINESIC_CORPUS ?? "", `tools/test/${pairing}.signup.jsonl`);
    if (!existsSync(file)) return skipped(pairing, "`cargo xtask corpus $KINESIC_CORPUS`");
    const traces = jsonLines<Trace>(readFileSync(file, "utf8"));
    const rotated = [...traces.splice(seed % traces.length), ...traces];
    return Promise.resolve(rotated.slice(0, count).map(releasingFirst));
  };
}

/** The same recorded stroke each time, while the fields are filled as by a password manager. */
export const strokeWithAutofill: Plans = async (count, seed) => {
  const stroke = await recordedStroke(seed);
  if (!stroke) return skipped("a reused stroke", "KINESIC_CORPUS");
  const fills = ["name", "email", "password"].map((field, index) => ({
    t: 5 * index,
    type: "input",
    isTrusted: false,
    field,
  }));
  const events = [...fills, ...stroke].sort((a, b) => a.t - b.t);
  return Array.from({ length: count }, (_, use) => ({ id: `use/${use + 1}`, events }));
};

/** Texts for two fields or for a whole form, in turn, and then a recorded stroke. */
export const textsThenStroke: Plans = async (count, seed) => {
  const stroke = await recordedStroke(seed);
  if (!stroke) return skipped("xdotool type", "KINESIC_CORPUS");
  return (await even(count, seed)).map(textOnly).map(({ id, events }, index) => {
    const keys = events.filter(({ field = "" }) => index % 2 || /name|email/.test(field));
    const endMs = keys.at(-1)?.t ?? 0;
    return { id, events: [...keys, ...stroke.map((event) => ({ ...event, t: event.t + endMs }))] };
  });
};

/** The last second of a held-out person's reach, and its click. It starts at time 0. */
async function recordedStroke(seed: number): Promise<TraceEvent[] | undefined> {
  const corpus = process.env.KINESIC_CORPUS;
  for (const { events } of corpus ? await heldOut(corpus, Infinity, seed) : []) {
    for (const down of events.filter(({ type }) => type === "pointerdown")) {
      const isReach = ({ type, t }: TraceEvent) =>
        type === "pointermove" && t <= down.t && t > down.t - STROKE_MS;
      const moves = events.filter(isReach);
      const up = events.find(({ type, t }) => type === "pointerup" && t >= down.t);
      const { t: startMs, x = 0, y = 0 } = moves[0] ?? down;
      const px = Math.hypot(x - (down.x ?? 0), y - (down.y ?? 0));
      if (up && moves.length >= MIN_STROKE_MOVES && px >= MIN_STROKE_PX)
        return [...moves, down, up].map((event) => ({ ...event, t: event.t - startMs }));
    }
  }
  return undefined;
}

function skipped(what: string, needs: string): Promise<Trace[]> {
  console.error(`${what} is skipped: it needs ${needs}`);
  return Promise.resolve([]);
}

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
