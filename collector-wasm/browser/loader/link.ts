/** Starts the runtime, and stands in for it until it runs. */

import type { Context, Observer, Runtime } from "../contract.ts";
import { DEVICE_KEY, TAB_KEY, attempt, backOffMs } from "../shared.ts";

/** Leaves a slow page half a second to submit within 3 s. */
const PATIENCE_MS = 2500;
/** After one wait in vain, a handler that submits again or asks for a token does not wait too. */
const EXCUSED_MS = 5000;
const MAX_QUEUED_MOVES = 2000;
const MAX_QUEUED = 4000;
/** After this many, only a submit tries again: the cause may be a policy that never changes. */
const MAX_RETRIES = 5;

export type LoadRuntime = (failures: number, consent: AbortSignal) => Promise<Runtime>;

export interface Link {
  /** Nothing is loaded or queued until it is given. */
  consent: (given: boolean) => void;
  observe: Observer;
  runtime: () => Runtime | undefined;
  /** Resolves once a token can be made or waiting is useless. `undefined` if that is so already. */
  wait: () => Promise<void> | undefined;
}

export function openLink(load: LoadRuntime): Link {
  const queue: [Event, Context][] = [];
  let consented: AbortController | undefined;
  let runtime: Runtime | undefined;
  let loading: Promise<void> | undefined;
  let waiting: Promise<void> | undefined;
  let failures = 0;
  let excusedUntil = 0;

  const observe: Observer = (event, context) => {
    if (runtime) attempt(() => runtime?.observe(event, context));
    else if (
      consented &&
      queue.length < (event.type === "pointermove" ? MAX_QUEUED_MOVES : MAX_QUEUED)
    )
      queue.push([event, context]);
  };

  const start = (): Promise<void> | undefined =>
    consented &&
    (loading ??= load(failures, consented.signal).then(
      (started) => {
        runtime = started;
        for (const queued of queue.splice(0)) observe(...queued);
      },
      (error: unknown) => {
        loading = undefined;
        if (!failures) console.warn("Kinesic did not load:", error);
        if (++failures <= MAX_RETRIES) setTimeout(attempt, backOffMs(failures), start);
      },
    ));

  const wait = () => {
    if (!consented || attempt(() => runtime?.ready()) || performance.now() < excusedUntil)
      return undefined;
    return (waiting ??= new Promise<void>((resolve) => {
      setTimeout(resolve, PATIENCE_MS);
      start()
        ?.then(() => runtime?.connect())
        .then(resolve, resolve);
    }).then(() => {
      waiting = undefined;
      excusedUntil = performance.now() + EXCUSED_MS;
    }));
  };

  const consent = (given: boolean) => {
    if (given) {
      consented ??= new AbortController();
      void start();
    } else {
      consented?.abort();
      consented = runtime = loading = undefined;
      queue.splice(0);
      // Here and not in the runtime, which a page that starts without consent never loads.
      attempt(() => {
        localStorage.removeItem(DEVICE_KEY);
        sessionStorage.removeItem(TAB_KEY);
      });
    }
  };

  return { consent, observe, runtime: () => runtime, wait };
}
