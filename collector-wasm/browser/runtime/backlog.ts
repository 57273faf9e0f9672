/** Works through the loader's queue in short tasks: on a slow network it holds thousands of events. */

import type { Context, Observer } from "../contract.ts";
import { attempt } from "../shared.ts";

/** The first are the slowest, since each brings code to compile, so the tasks start small. */
const MAX_EVENTS_PER_TASK = 40;

export function openBacklog(measure: Observer): { observe: Observer; flush: () => void } {
  let backlog: [Event, Context][] | undefined = [];
  const work = (events: number) => {
    for (const queued of backlog?.splice(0, events) ?? []) {
      attempt(() => {
        measure(...queued);
      });
    }
    if (backlog?.length) setTimeout(work, 0, Math.min(events + 1, MAX_EVENTS_PER_TASK));
    else backlog = undefined;
  };
  setTimeout(work, 0, 1);
  return {
    observe(event, context) {
      if (backlog) backlog.push([event, context]);
      else measure(event, context);
    },
    flush() {
      work(Infinity);
    },
  };
}
