/** Dispatches a trace's events as fast as the page takes them, each stamped with the trace's time. */

import type { TraceEvent } from "../trace.ts";

declare global {
  /** In the page: returns how many milliseconds the dispatching took. */
  function dispatchTrace(events: TraceEvent[], offsetMs: number): number;
}

globalThis.dispatchTrace = (events, offsetMs) => {
  const fields = document.querySelectorAll("input");
  const names = [...new Set(events.flatMap(({ field }) => field ?? []))];
  const prepared = events.map((event) => ({
    target: fields[names.indexOf(event.field ?? "") % fields.length] ?? document.body,
    event: Object.defineProperty(create(event), "timeStamp", { value: event.t + offsetMs }),
  }));
  const startMs = performance.now();
  for (const { target, event } of prepared) target.dispatchEvent(event);
  return performance.now() - startMs;
};

function create(event: TraceEvent): Event {
  const init = { ...event, clientX: event.x, clientY: event.y, data: "x", bubbles: true };
  if (event.type.startsWith("pointer")) return new PointerEvent(event.type, init);
  if (event.type.startsWith("key")) return new KeyboardEvent(event.type, init);
  return event.type === "input" ? new InputEvent("input", init) : new Event(event.type, init);
}
