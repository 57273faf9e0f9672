/** The page's callbacks, and the moments at which they are due. */

import { listen } from "../loader/roots.ts";

/** Calls a function, or the global one that `callback` names. What it throws is the page's own. */
export function call(callback: unknown, ...parameters: unknown[]): void {
  const found: unknown = typeof callback === "string" ? Reflect.get(window, callback) : callback;
  if (typeof found === "function") {
    queueMicrotask(() => void Reflect.apply(found, window, parameters));
  }
}

/** Never at once: the caller's own script must end first. */
export function whenParsed(run: () => void): void {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", run);
  else setTimeout(run);
}

/** Runs ahead of the page's handlers of whatever could send a form. */
export function beforeSending(run: () => void): void {
  listen(window, "click", run);
  listen(window, "keydown", (event) => {
    if ((event as KeyboardEvent).key === "Enter") run();
  });
}
