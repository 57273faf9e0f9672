/** Makes up a form for a trace, and says which of its elements each press should land on. */

import type { Box, TraceEvent } from "../trace.ts";
import type { Size } from "./desktop.ts";

const MIN_SCREEN: Size = [1366, 768];
const FIELD: Size = [300, 36];

/** An element's id, and where it must be when the press comes. */
export type Target = [id: string, box: Box];

/** A field that is filled as by a password manager, and how long after the pointer's first move. */
export type Fill = [id: string, afterMs: number];

export function layOut(events: TraceEvent[]) {
  const typed = events.filter(isEntry);
  const fields = [...new Set(typed.map(({ field }) => field))];
  const inputs = fields.map((field, index) => {
    const secret = events.some((event) => event.field === field && event.fieldType === "password");
    return `<input id="f${index}" type="${secret ? "password" : "text"}" autocomplete="off">`;
  });
  const targets = events.flatMap((event, index): Target[] => {
    if (event.type !== "pointerdown") return [];
    const next = events.slice(index + 1).find((it) => it.type === "pointerdown" || isEntry(it));
    const id = next && isEntry(next) ? `f${fields.indexOf(next.field)}` : "button";
    return [[id, event.box ?? boxAround(event, id)]];
  });
  const originMs = events[0]?.t ?? 0;
  const fills = events
    .filter(isManagersFill)
    .map(({ t, field }): Fill => [`f${fields.indexOf(field)}`, t - originMs]);
  const points = events.filter(({ x, y }) => x !== undefined && y !== undefined);
  const extent = (axis: "x" | "y", least: number) =>
    Math.ceil(points.reduce((most, point) => Math.max(most, (point[axis] ?? 0) + 2), least));
  return {
    html: `<meta name="viewport" content="width=device-width">
      <style>input, button { display: block; box-sizing: border-box }</style>
      <form method="post" action="/signup" data-kinesic="signup" data-targets='${JSON.stringify(targets)}'
        data-fills='${JSON.stringify(fills)}'>
      ${inputs.join("")}<button id="button" type="button">Sign up</button></form>`,
    targets,
    screen: [extent("x", MIN_SCREEN[0]), extent("y", MIN_SCREEN[1])] satisfies Size,
    pointer: [points[0]?.x ?? 0, points[0]?.y ?? 0].map((px) => Math.max(0, Math.round(px))),
  };
}

function isEntry(event: TraceEvent): boolean {
  return isTyping(event) || isManagersFill(event);
}

function isManagersFill({ type, isTrusted }: TraceEvent): boolean {
  return type === "input" && isTrusted === false;
}

function isTyping({ type, key = "", code = "" }: TraceEvent): boolean {
  return type === "keydown" && (key.length === 1 || /^(Key|Digit)/.test(code));
}

/** The cell of a grid, so that a press lands wherever in it the trace happens to put it. */
function boxAround({ x = 0, y = 0 }: TraceEvent, id: string): Box {
  const [width, height] = id === "button" ? [120, FIELD[1]] : FIELD;
  const [left, top] = [Math.round(x), Math.round(y)];
  return [left - (left % width), top - (top % height), width, height];
}
