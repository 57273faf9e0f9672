/** The reading of the documents that a page shows together, as the `Review` of `crates/wire`. */

import { Scrolling, Stopwatch, scrolledShare } from "../measures.ts";
import { U16, whole } from "../postcard.ts";

const VARIANT = 14;
const MAX_TIMED_PLACEMENTS = 16;

export class Review {
  private readonly startMs = performance.now();
  private readonly reading = new Stopwatch();
  private readonly scrolling = new Scrolling();
  private readonly placedMs: number[] = [];
  private placements = 0;
  private shown: Element[] = [];
  private readonly opened = new Set<Element>();

  constructor() {
    if (document.scrollingElement) this.scrolling.begin(document.scrollingElement);
  }

  /** True once all its documents have left the page. */
  get over(): boolean {
    return ![...this.opened].some(({ isConnected }) => isConnected);
  }

  /** Takes the documents that are in view. */
  show(shown: Element[]): void {
    this.shown = shown;
    for (const element of shown) this.opened.add(element);
    this.reading.run(shown.length > 0 && !document.hidden);
    this.measureDepth();
  }

  noteScroll(scroller: Element, atMs: number): void {
    const moves = (element: Element) => scroller.contains(element) || element.contains(scroller);
    const isPage = scroller === document.scrollingElement;
    if (!this.shown.some((element) => isPage || moves(element))) return;
    this.scrolling.moved(scroller, atMs);
    if (this.shown.some((element) => element.contains(scroller))) {
      this.scrolling.reach(scrolledShare(scroller));
    } else {
      this.measureDepth();
    }
  }

  notePlacement(atMs: number): void {
    if (this.placements++ < MAX_TIMED_PLACEMENTS) this.placedMs.push(atMs - this.startMs);
  }

  encode(): number[] {
    const durationMs = performance.now() - this.startMs;
    const within = (ms: number) => whole(Math.min(ms, durationMs));
    return [
      VARIANT,
      ...whole(this.startMs),
      ...whole(durationMs),
      ...within(this.reading.read()),
      ...this.scrolling.encode(),
      ...whole(this.placements, U16),
      this.placedMs.length,
      ...this.placedMs.flatMap(within),
    ];
  }

  /** A document either scrolls by itself, or is longer than the window and passes through it. */
  private measureDepth(): void {
    for (const element of this.shown) {
      const own = scrolledShare(element);
      const { bottom, height } = element.getBoundingClientRect();
      const wayPx = height - innerHeight;
      if (!Number.isNaN(own)) this.scrolling.reach(own);
      else if (wayPx > 1) this.scrolling.reach(1 - (bottom - innerHeight) / wayPx);
    }
  }
}
