/**
 * Puts a token into each form marked `data-kinesic`, however it is sent.
 *
 * A field named "submit", "append" or anything else hides the form's member of that name, so
 * every method here is taken from the prototype.
 */

import { attempt } from "../shared.ts";
import type { Link } from "./link.ts";
import { type Form, replayCall, replayEvent } from "./replay.ts";
import { type Root, listen, wrap } from "./roots.ts";
import { waitForWork } from "./work.ts";

/** The first to read a submit's token comes within this time. */
const SAME_SUBMIT_MS = 1000;

/** Returns the function that starts guarding a root's forms. */
export function guardForms(
  link: Link,
  makeToken: (action: string | null, form: Form, puzzle: string | null) => string,
): (root: Root) => void {
  const held = new WeakSet<Form>();
  const unused = new WeakMap<Form, [token: string, staleMs: number, action: string | null]>();

  /**
   * The token of the submit in progress if nobody has had it yet, or else a new one. The page's
   * handler may have changed the action since, as for the button that was pressed, or
   * withdrawn consent.
   */
  const take = (form: Form) => {
    const action = setting(form, "");
    const [token, staleMs = 0, madeFor] = unused.get(form) ?? [];
    unused.delete(form);
    const fresh = link.runtime() && madeFor === action && performance.now() < staleMs && token;
    return fresh || makeToken(action, form, setting(form, "-work"));
  };

  /** True if the collector is not ready. What `prepare` returns then sends the form later. */
  const hold = (form: Form, prepare: () => () => void): boolean => {
    if (held.has(form)) return true;
    const wait = waitForWork(link, setting(form, "-work"));
    if (!wait) return false;
    const send = prepare();
    held.add(form);
    // In a task of its own: a form ignores a submit made while it dispatches another.
    void wait.then(() =>
      setTimeout(() => {
        held.delete(form);
        attempt(send);
      }),
    );
    return true;
  };

  const showField = (form: Form, token?: string) =>
    link.runtime()?.showField(form, fieldName(form), () => take(form), token);

  const onSubmit = (event: Event) => {
    const form = event.target;
    if (!isGuarded(form)) return;
    // An event that a script made up sends nothing, so it must not be replayed as a real one.
    if (event.isTrusted && hold(form, () => replayEvent(form, event as SubmitEvent))) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else {
      unused.delete(form);
      const token = take(form);
      unused.set(form, [token, performance.now() + SAME_SUBMIT_MS, setting(form, "")]);
      showField(form, token);
    }
  };

  const onFormData = (event: Event) => {
    const form = event.target;
    if (isGuarded(form)) (event as FormDataEvent).formData.set(fieldName(form), take(form));
  };

  // form.submit() fires no event that could be held. A dialog's form sends nothing.
  wrap(HTMLFormElement.prototype, "submit", (submit, form) =>
    attempt(
      () =>
        isGuarded(form) &&
        form.method !== "dialog" &&
        hold(form, () => replayCall(form, fieldName(form), submit)),
    )
      ? undefined
      : submit(form),
  );

  return (root) => {
    const target = root === document ? window : root;
    // Pages also send a form's fields from a click or from Enter, with no submit.
    const onPress = (event: Event) => {
      if (event.type === "click" || (event as KeyboardEvent).key === "Enter") {
        for (const form of root.querySelectorAll<Form>("form[data-kinesic]")) showField(form);
      }
    };
    listen(target, "click", onPress);
    listen(target, "keydown", onPress);
    listen(target, "submit", onSubmit, false);
    listen(target, "formdata", onFormData);
  };
}

function isGuarded(target: unknown): target is Form {
  return target instanceof HTMLFormElement && setting(target, "") !== null;
}

function fieldName(form: Form): string {
  return setting(form, "-field") || "kinesic-token";
}

function setting(form: Form, suffix: "" | "-field" | "-work"): string | null {
  return Element.prototype.getAttribute.call(form, `data-kinesic${suffix}`);
}
