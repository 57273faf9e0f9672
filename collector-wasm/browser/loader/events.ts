/** Listens to the page, and notes with each event what will not keep until it is measured. */

import type { Context, Observer } from "../contract.ts";
import { isTextInput } from "../shared.ts";
import { listen } from "./roots.ts";
import { isInSecretRegion, isSecret, notePasswords } from "./secrecy.ts";

const CONTROLS = "a,button,input,select,summary,textarea";

export function captureEvents(observe: Observer): void {
  const capture = (type: string, describe: (event: Event, target: Node) => Context | false) => {
    listen(window, type, (event) => {
      const path = event.composedPath();
      const context = describe(event, path[0] as Node);
      if (context) observe(event, { ...context, path });
    });
  };
  for (const type of ["pointermove", "pointerdown", "pointerup", "pointercancel", "click"]) {
    capture(type, describePointer);
  }
  for (const type of ["keydown", "keyup", "input", "paste", "drop", "focusin"]) {
    capture(type, describeField);
  }
  capture("visibilitychange", () => ({ hidden: document.hidden }));
  // A full field scrolls with every key, which would time the keys of a secret.
  capture("scroll", (_, target) =>
    target === document ? { scrollY } : !isTextField(target) && {},
  );
}

function describePointer(event: Event, target: Node): Context {
  const context: Context = { secret: !isTextField(target) && isInSecretRegion(event) };
  if (/down|click/.test(event.type) && target instanceof Element) {
    notePasswords(target);
    context.box = (target.closest(CONTROLS) ?? target).getBoundingClientRect();
  }
  return context;
}

function describeField(event: Event, target: Node): Context {
  if (!(target instanceof HTMLElement)) return {};
  const isText = isTextField(target);
  // Typing in what is neither a field nor a control may come from inside a closed shadow root.
  const opaque =
    !isText && event.isTrusted && event.type !== "focusin" && !target.matches(`body,${CONTROLS}`);
  const secret = opaque || isSecret(target, event);
  // Keys can pick a card's expiry from a list, so a secret control takes them as a field does.
  if (!isText && !opaque && !(secret && event instanceof KeyboardEvent)) return {};
  return { target, secret, viewportHeight: event.type === "input" ? visibleHeight() : undefined };
}

/** Only where a keyboard may cover the page, which leaves a frame's own viewport as it is. */
function visibleHeight(): number | undefined {
  const viewport = navigator.maxTouchPoints && window === top ? window.visualViewport : undefined;
  return viewport ? viewport.height * viewport.scale : undefined;
}

function isTextField(node: Node): boolean {
  return isTextInput(node) || (node as HTMLElement).isContentEditable;
}
