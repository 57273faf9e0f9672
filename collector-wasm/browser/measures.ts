/** What the navigation and the signing parts both measure. */

import { U16, byte, whole } from "./postcard.ts";
import { attempt } from "./shared.ts";

/** Scrolling that pauses this long has ended its step. */
const REST_MS = 80;

/** A weighted mean and its spread, in constant memory. */
export class Moments {
  weight = 0;
  private sum = 0;
  private squares = 0;

  add(value: number, weight = 1): void {
    this.weight += weight;
    this.sum += weight * value;
    this.squares += weight * value * value;
  }

  get mean(): number {
    return this.sum / this.weight || 0;
  }

  /** The coefficient of variation, as a byte of hundredths. */
  get spread(): number {
    return hundredths(Math.sqrt(this.squares / this.weight - this.mean ** 2) / this.mean, 255);
  }
}

/** The `Scrolling` of `crates/wire`. */
export class Scrolling {
  private readonly tops = new WeakMap<Element, number>();
  private readonly steps = new Moments();
  private readonly pauses = new Moments();
  private back = 0;
  /** Of the step in progress; negative upwards. */
  private stepPx = 0;
  private movedMs = 0;
  private depth?: number;

  /** Notes where `scroller` stands, so that its first movement has a length. */
  begin(scroller: Element): void {
    this.tops.set(scroller, scroller.scrollTop);
  }

  moved(scroller: Element, atMs: number): void {
    const px = scroller.scrollTop - (this.tops.get(scroller) ?? 0);
    this.begin(scroller);
    if (!px) return;
    if (atMs - this.movedMs >= REST_MS || px * this.stepPx < 0) this.endStep(atMs - this.movedMs);
    this.stepPx += px;
    this.movedMs = atMs;
  }

  /** `share` is not a number where there is nothing to scroll. */
  reach(share: number): void {
    if (Number.isFinite(share)) this.depth = Math.max(this.depth ?? 0, share);
  }

  encode(): number[] {
    const steps = Object.assign(new Moments(), this.steps);
    if (this.stepPx) steps.add(Math.abs(this.stepPx));
    return [
      ...byte(this.depth && hundredths(this.depth)),
      ...whole(steps.weight, U16),
      ...whole(steps.mean, U16),
      steps.spread,
      ...whole(this.back + Number(this.stepPx < 0), U16),
      this.pauses.spread,
    ];
  }

  private endStep(pauseMs: number): void {
    if (!this.stepPx) return;
    this.steps.add(Math.abs(this.stepPx));
    this.pauses.add(pauseMs);
    if (this.stepPx < 0) this.back++;
    this.stepPx = 0;
  }
}

/** Adds up the time for which something holds. */
export class Stopwatch {
  private totalMs = 0;
  private sinceMs?: number;

  run(running: boolean): void {
    this.totalMs = this.read();
    this.sinceMs = running ? performance.now() : undefined;
  }

  read(): number {
    return this.totalMs + (this.sinceMs === undefined ? 0 : performance.now() - this.sinceMs);
  }
}

/** The element that a scroll event moved. A text field is none: its scrolling would time the keys. */
export function scrollerOf(target: EventTarget | null | undefined): Element | undefined {
  if (target === document) return document.scrollingElement ?? undefined;
  const scrolls = target instanceof Element && !target.matches("input,textarea,:read-write");
  return scrolls ? target : undefined;
}

/** How far down it stands, from 0 to 1. */
export function scrolledShare({ scrollTop, scrollHeight, clientHeight }: Element): number {
  return scrollHeight - clientHeight > 1 ? scrollTop / (scrollHeight - clientHeight) : NaN;
}

export function hundredths(share: number, max = 100): number {
  return share > 0 ? Math.min(Math.round(share * 100), max) : 0;
}

/** Listens ahead of the page's handlers, until consent is withdrawn. */
export function listen(type: string, handle: (event: Event) => void, consent: AbortSignal): void {
  const guarded = (event: Event) => {
    attempt(() => {
      handle(event);
    });
  };
  addEventListener(type, guarded, { capture: true, passive: true, signal: consent });
}
