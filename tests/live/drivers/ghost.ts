/** `ghost-cursor` moves the pointer; the typing and the pauses stay the plan's. It takes no seed. */

import { setTimeout as sleep } from "node:timers/promises";
import { GhostCursor, path } from "ghost-cursor";
import { layOut } from "../../support/player/layout.ts";
import type { Trace, TraceEvent } from "../../support/trace.ts";
import { inPuppeteer } from "./attach.ts";
import { playTimed } from "./timed.ts";

/** One way to a target, the click on it, and the keys until the next. */
interface Leg {
  /** From the end of the leg before. */
  pauseMs: number;
  moves: TraceEvent[];
  down: TraceEvent;
  up: TraceEvent;
  keys: TraceEvent[];
}

export const ghostCursor = inPuppeteer(async (page, plan) => {
  const { targets, pointer } = layOut(plan.events);
  const cursor = new GhostCursor(page, { start: { x: pointer[0] ?? 0, y: pointer[1] ?? 0 } });
  for (const [index, { pauseMs, moves, down, up, keys }] of legsOf(plan).entries()) {
    await sleep(pauseMs);
    await cursor.click(`#${targets[index]?.[0] ?? ""}`, {
      hesitate: down.t - (moves.at(-1) ?? down).t,
      waitForClick: up.t - down.t,
      moveDelay: (keys[0] ?? up).t - up.t,
      randomizeMoveDelay: false,
    });
    await playTimed(page, { events: keys });
  }
});

/** Replaces each way to a target with a `path()`, spread evenly over the time that it had. */
export function withGhostPaths(plan: Trace): Trace {
  let from: TraceEvent | undefined;
  const events = legsOf(plan).flatMap(({ moves, down, up, keys }) => {
    const [first = down, last = down] = [moves[0], moves.at(-1)];
    const points = path(pointOf(from ?? first), pointOf(down));
    const stepMs = (last.t - first.t) / (points.length - 1);
    from = down;
    const ghostly = points.map(({ x, y }, step) => ({
      ...first,
      x,
      y,
      t: first.t + step * stepMs,
    }));
    return [...ghostly, down, up, ...keys];
  });
  return { ...plan, events };
}

function legsOf({ events }: Trace): Leg[] {
  const ofType = (...types: string[]) => events.filter(({ type }) => types.includes(type));
  const [downs, ups] = [ofType("pointerdown"), ofType("pointerup")];
  let endMs = events[0]?.t ?? 0;
  return downs.map((down, index) => {
    const [sinceMs = 0, untilMs = Infinity] = [downs[index - 1]?.t, downs[index + 1]?.t];
    const moves = ofType("pointermove").filter(({ t }) => t > sinceMs && t <= down.t);
    const keys = ofType("keydown", "keyup").filter(({ t }) => t > down.t && t <= untilMs);
    const up = ups[index] ?? down;
    const pauseMs = Math.max(0, (moves[0] ?? down).t - endMs);
    endMs = (keys.at(-1) ?? up).t;
    return { pauseMs, moves, down, up, keys };
  });
}

function pointOf({ x = 0, y = 0 }: TraceEvent) {
  return { x, y };
}
