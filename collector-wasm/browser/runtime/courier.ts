/** Decides when tickets are asked for and batches leave. */

import * as core from "#core";
import type { Observer, Settings } from "../contract.ts";
import { backOffMs, warnOnce } from "../shared.ts";
import { Refusal, post } from "./post.ts";

/** A batch's ticket and signature take about 170 bytes, so batches are spaced out. */
const NEWS_DELAY_MS = 8000;
const CLICK_DELAY_MS = 500;
const MIN_SPACING_MS = 5000;
const EVENTS_PER_BATCH = 1000;
/** A failed request is tried again within about a minute. */
const MAX_DOUBLINGS = 6;
/** The refusals that a new ticket cures. */
const STALE_TICKET = /^(forged_ticket|ticket_expired|clock_outrun)$/;

export interface Courier {
  ready: () => boolean;
  connect: () => Promise<void>;
  noteEvent: Observer;
  noteToken: () => void;
}

export function openCourier({ base, sitekey }: Settings, consent: AbortSignal): Courier {
  let ticketRefused = false;
  let connecting: Promise<void> | undefined;
  let failures = 0;
  /** No request is scheduled before this, which is how a failure backs off. */
  let notBeforeMs = 0;
  let dueMs = Infinity;
  let timer: number | undefined;
  let sentMs = 0;
  let events = 0;
  let tokenHasAll = false;

  const ready = () => !ticketRefused && core.hasTicket();

  /** Brings the next request forward to `delayMs` from now, and never puts it off. */
  function schedule(delayMs: number): void {
    const now = performance.now();
    const atMs = Math.max(now + delayMs, notBeforeMs);
    if (atMs >= dueMs) return;
    dueMs = atMs;
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      dueMs = Infinity;
      if (!consent.aborted) void (ready() ? sendBatch() : connect());
    }, atMs - now);
  }

  function connect(): Promise<void> {
    if (ready()) return Promise.resolve();
    return (connecting ??= fetchTicket().finally(() => (connecting = undefined)));
  }

  async function fetchTicket(): Promise<void> {
    try {
      const ticket = await post(`${base}ticket`, core.ticketRequest(sitekey), consent);
      if (!core.setTicket(ticket)) throw new Error();
      ticketRefused = false;
      notBeforeMs = 0;
      schedule(NEWS_DELAY_MS);
    } catch (error) {
      backOff(error);
    }
  }

  async function sendBatch(): Promise<void> {
    try {
      const batch = core.batch();
      events = 0;
      if (!batch.length) return;
      sentMs = performance.now();
      if (!core.acknowledge(await post(`${base}batch`, batch, consent))) throw new Error();
      failures = notBeforeMs = 0;
      if (core.hasNews()) schedule(NEWS_DELAY_MS);
    } catch (error) {
      if (error instanceof Refusal && STALE_TICKET.test(error.code)) ticketRefused = true;
      backOff(error);
    }
  }

  function backOff(error: unknown): void {
    const lasting = error instanceof Refusal && error.lasting && !STALE_TICKET.test(error.code);
    if (lasting) warnOnce(error.message);
    notBeforeMs =
      performance.now() + backOffMs(Math.min(lasting ? Infinity : failures++, MAX_DOUBLINGS));
    dueMs = Infinity;
    schedule(0);
  }

  const noteEvent: Observer = ({ type }, { hidden }) => {
    if (hidden) {
      // The page may never run again. After a submit, its token has said everything.
      if (ready() && !tokenHasAll) void sendBatch();
      return;
    }
    if (type === "keydown" || type === "pointerdown") tokenHasAll = false;
    events++;
    if (!core.hasNews()) return;
    const spacingMs = sentMs + MIN_SPACING_MS - performance.now();
    const soon = type === "click" || events >= EVENTS_PER_BATCH;
    schedule(soon ? Math.max(CLICK_DELAY_MS, spacingMs) : NEWS_DELAY_MS);
  };

  void connect();
  return { ready, connect, noteEvent, noteToken: () => (tokenHasAll = true) };
}
