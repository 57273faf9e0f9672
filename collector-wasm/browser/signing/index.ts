/** Measures how documents are read and signed. Fetched when a page first marks one, or a pad. */

import { listen, scrollerOf } from "../measures.ts";
import type { Keep } from "../runtime/extras.ts";
import { DOCUMENT, marked } from "../runtime/marks.ts";
import { attempt } from "../shared.ts";
import { Review } from "./review.ts";
import { Stroke } from "./strokes.ts";

export interface Signing {
  /** Looks for documents that are new to the page. */
  search: () => void;
  /** Takes an event inside a document, or one that belongs to `pad`. */
  observe: (event: Event, path: EventTarget[], pad?: Element) => void;
  /** Keeps what is in progress. */
  lend: () => void;
}

export function watch(keep: Keep, consent: AbortSignal): Signing {
  const documents = watchDocuments(keep, consent);
  let lastPad: Element | undefined;
  let stroke: Stroke | undefined;
  let signatures = 0;
  let order = 0;

  function turnTo(pad: Element, atMs: number): void {
    if (pad === lastPad) return;
    lastPad = pad;
    signatures++;
    order = 0;
    documents.review()?.notePlacement(atMs);
  }

  function endStroke(): void {
    if (stroke) keep(stroke.encode());
    stroke = undefined;
  }

  function draw(event: PointerEvent, pad: Element): void {
    const { type } = event;
    if (type === "pointerdown" && !event.button) {
      endStroke();
      turnTo(pad, event.timeStamp);
      stroke = new Stroke(event, signatures - 1, order++);
    } else if (type === "click") {
      // From the keyboard or a screen reader, a click comes with no press.
      turnTo(pad, event.timeStamp);
    } else if (stroke && stroke.pointerId === event.pointerId) {
      const pressed = type === "pointermove" && event.buttons > 0;
      if (pressed || type === "pointerup") stroke.add(event);
      if (!pressed) endStroke();
    }
  }

  return {
    search() {
      document.querySelectorAll(DOCUMENT).forEach(documents.add);
    },
    observe(event, path, pad) {
      // No search looks into shadow roots.
      const inside = marked(path, DOCUMENT);
      if (inside) documents.add(inside);
      if (pad) draw(event as PointerEvent, pad);
    },
    lend() {
      for (const open of [documents.review(), stroke]) if (open) keep(open.encode(), true);
    },
  };
}

function watchDocuments(keep: Keep, consent: AbortSignal) {
  const shown = new Set<Element>();
  const known = new WeakSet<Element>();
  let review: Review | undefined;

  const update = () => {
    if (shown.size && (!review || review.over)) {
      if (review) keep(review.encode());
      review = new Review();
    }
    review?.show([...shown]);
  };
  const onScroll = ({ target, timeStamp }: Event) => {
    const scroller = scrollerOf(target);
    if (scroller) review?.noteScroll(scroller, timeStamp);
  };
  const observer = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) {
      if (isIntersecting) shown.add(target);
      else shown.delete(target);
    }
    if (!consent.aborted) attempt(update);
  });
  listen("visibilitychange", update, consent);
  listen("scroll", onScroll, consent);
  consent.addEventListener("abort", () => {
    observer.disconnect();
    review = undefined;
  });
  return {
    review: () => review,
    add: (element: Element) => {
      if (!known.has(element)) observer.observe(element);
      known.add(element);
    },
  };
}
