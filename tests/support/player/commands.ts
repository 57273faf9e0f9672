/** Turns a trace's events into lines for xdotool. */

import type { TraceEvent } from "../trace.ts";
import type { Command } from "./desktop.ts";
import { SHIFT, keyCodeOf, needsShift } from "./keyboard.ts";

/** Recordings lose releases and presses, and a real device can do without neither. */
const ASSUMED_HOLD_MS = 80;

/** A key or a button going down or up. */
interface Change {
  t: number;
  down: boolean;
  /** Its line is `${device}down ${which}` or `${device}up ${which}`. */
  device: "key" | "mouse";
  which: number;
  shifted?: boolean;
}

export function commandsOf(events: TraceEvent[]): Command[] {
  const moves = events.flatMap(({ t, type, x, y }) =>
    type.startsWith("pointer") && x !== undefined && y !== undefined
      ? { t, line: `mousemove ${Math.max(0, Math.round(x))} ${Math.max(0, Math.round(y))}` }
      : [],
  );
  const changes = paired(events.flatMap(changeOf)).flatMap(linesOf);
  return [...moves, ...changes].sort((a, b) => a.t - b.t);
}

function changeOf(event: TraceEvent): Change | [] {
  const { t, type } = event;
  if (type === "pointerdown" || type === "pointerup") {
    return { t, down: type === "pointerdown", device: "mouse", which: (event.button ?? 0) + 1 };
  }
  const which = (type === "keydown" || type === "keyup") && !event.repeat && keyCodeOf(event);
  if (!which) return [];
  const shifted = needsShift(event.key) && !event.shiftKey && !event.capsLock;
  return { t, down: type === "keydown", device: "key", which, shifted };
}

function paired(changes: Change[]): Change[] {
  return changes.flatMap((change, index) => {
    const isSame = ({ device, which }: Change) =>
      device === change.device && which === change.which;
    if (change.down) {
      const next = changes.slice(index + 1).find(isSame);
      const t = Math.min(change.t + ASSUMED_HOLD_MS, next?.t ?? Infinity);
      return next && !next.down ? change : [change, { ...change, t, down: false }];
    }
    const previous = changes.slice(0, index).findLast(isSame);
    if (previous?.down || change.device === "mouse") return change;
    const t = Math.max(change.t - ASSUMED_HOLD_MS, previous?.t ?? 0);
    return [{ ...change, t, down: true }, change];
  });
}

function linesOf({ t, down, device, which, shifted }: Change): Command[] {
  const line = (going: string, code: number) => ({
    t,
    line: `${device}${going} ${device === "key" ? "--delay 0 " : ""}${code}`,
  });
  if (!down) return [line("up", which)];
  // No keyboard writes a capital without Shift, whatever the trace says.
  if (shifted) return [line("down", SHIFT), line("down", which), line("up", SHIFT)];
  return [line("down", which)];
}
