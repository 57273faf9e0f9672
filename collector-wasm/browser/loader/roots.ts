/** Finds the document's shadow roots, whose `submit` and `formdata` events never leave them. */

import { attempt } from "../shared.ts";

export type Root = Document | ShadowRoot;

/** Calls `watch` once for the document and once for each shadow root, now or later. */
export function watchRoots(watch: (root: Root) => void): void {
  const known = new WeakSet<Root>();
  const add = (root: Root) => {
    if (!known.has(root)) watch(root);
    known.add(root);
  };
  const search = (root: Root) => {
    add(root);
    for (const { shadowRoot } of root.querySelectorAll("*")) {
      if (shadowRoot instanceof ShadowRoot) search(shadowRoot);
    }
  };
  search(document);
  // Roots that the parser makes never pass through attachShadow.
  listen(window, "DOMContentLoaded", () => {
    search(document);
  });
  listen(window, "focusin", (event) => {
    for (const node of event.composedPath()) if (node instanceof ShadowRoot) add(node);
  });
  wrap(Element.prototype, "attachShadow", (attach, host) => {
    const root = attach(host) as ShadowRoot;
    attempt(add, root);
    return root;
  });
}

/** Listens ahead of the page's handlers, so that they cannot hide an event. */
export function listen(
  target: EventTarget,
  type: string,
  handle: (event: Event) => void,
  passive = true,
): void {
  const guarded = (event: Event) => {
    attempt(handle, event);
  };
  target.addEventListener(type, guarded, { capture: true, passive });
}

/** Puts `around` in place of a built-in method, unless the page has frozen it. */
export function wrap<T extends object>(
  prototype: T,
  name: keyof T,
  around: (original: (self: T) => unknown, self: T) => unknown,
): void {
  const wrapped = new Proxy(prototype[name] as (...parameters: unknown[]) => unknown, {
    apply: (method, self: T, parameters: unknown[]) =>
      around((on) => method.apply(on, parameters), self),
  });
  Reflect.set(prototype, name, wrapped);
}
