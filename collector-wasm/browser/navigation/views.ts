/** One stay on a page or a route, as the `PageView` of `crates/wire`. */

import { Scrolling, Stopwatch, scrolledShare } from "../measures.ts";
import { encodedPath, stay } from "../runtime/place.ts";
import { SOME, whole } from "../postcard.ts";

/** In the order of `Reached`. */
const WAYS = ["direct", "link", "elsewhere", "reload", "back_forward", "route"] as const;
export type Reached = (typeof WAYS)[number];

export class View {
  /** Unmasked, and never sent. */
  pathname = "";
  private path: number[] = [];
  private readonly hidden = new Stopwatch();
  private readonly scrolling = new Scrolling();

  constructor(
    private readonly reached: Reached,
    readonly startMs = performance.now(),
  ) {
    this.noteAddress();
    this.noteVisibility();
  }

  /** A redirect or a tidied address goes on with the same view. */
  noteAddress(): void {
    this.pathname = location.pathname;
    this.path = encodedPath(this.pathname);
  }

  noteVisibility(): void {
    this.hidden.run(document.hidden);
  }

  noteScroll(scroller: Element, atMs: number): void {
    this.scrolling.moved(scroller, atMs);
    // Apps often scroll a pane and not the page. A menu's end is not the page's.
    const isMain = scroller.clientHeight > innerHeight / 2 && scroller.clientWidth > innerWidth / 2;
    if (isMain) this.scrolling.reach(scrolledShare(scroller));
  }

  /** Notes what can be known only while the view's own content is shown. */
  look(): void {
    if (this.pathname !== location.pathname) return;
    this.noteAddress();
    const page = document.scrollingElement;
    if (!page) return;
    this.scrolling.begin(page);
    this.scrolling.reach(scrolledShare(page));
  }

  encode(): number[] {
    const durationMs = performance.now() - this.startMs;
    return [
      ...stay(this.startMs, durationMs, this.path),
      ...[SOME, WAYS.indexOf(this.reached)],
      ...[SOME, ...whole(Math.min(this.hidden.read(), durationMs))],
      ...[SOME, ...this.scrolling.encode()],
    ];
  }
}

/** How the document itself was reached. */
export function arrival(): Reached {
  const [entry] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (entry?.type === "reload" || entry?.type === "back_forward") return entry.type;
  if (!document.referrer) return "direct";
  return document.referrer.startsWith(`${location.origin}/`) ? "link" : "elsewhere";
}
