/** Plays traces from standard input into `motion-attestation`'s collector, and prints its data. */

import { createInterface } from "node:readline";
import { createCollector } from "motion-attestation";

interface Recorded {
  t: number;
  type: string;
  x?: number;
  y?: number;
  code?: string;
  box?: [number, number, number, number];
}

/** The events that it listens for, where a trace has others in their place. */
const MOUSE_EVENTS: Record<string, string[]> = {
  pointermove: ["mousemove"],
  pointerdown: ["mousedown"],
  pointerup: ["mouseup", "click"],
};

function collect(events: Recorded[]): unknown {
  const listeners = new Map<string, (event: object) => void>();
  const page = { ontouchstart: null, addEventListener: listeners.set.bind(listeners) };
  let [now, x, y, box] = [0, 0, 0, [0, 0, 0, 0]];
  Date.now = () => Math.round(now);
  const collector = createCollector();
  collector.attach(page as unknown as Document, page as unknown as Window);
  for (const event of events) {
    const moved = { movementX: (event.x ?? x) - x, movementY: (event.y ?? y) - y };
    [now, x, y, box] = [event.t, event.x ?? x, event.y ?? y, event.box ?? box];
    const [left, top, width, height] = box;
    const target = { getBoundingClientRect: () => ({ left, top, width, height }) };
    for (const type of MOUSE_EVENTS[event.type] ?? [event.type]) {
      listeners.get(type)?.({ ...moved, clientX: x, clientY: y, code: event.code, target });
    }
  }
  return collector.getData();
}

for await (const line of createInterface(process.stdin)) {
  console.log(JSON.stringify(collect((JSON.parse(line) as { events: Recorded[] }).events)));
}
