/**
 * Puts a token into each form marked `data-kinesic`, however it is sent.
 *
 * A field named "submit", "append" or anything else hides the form's member of that name, so
 * every method here is taken from the prototype.
 */

import { attempt } from "../shared.ts";
import type { Link } from "./link.ts";
import { type Root, listen, wrap } from "./roots.ts";
import { waitForWork } from "./work.ts";

const FIELD = "kinesic-token";
/** The `formdata` event of a submit comes within this time, and takes the submit's token. */
const SAME_SUBMIT_MS = 1000;

type Form = HTMLFormElement;
type Submitter = HTMLButtonElement | null | undefined;

/** Returns the function that starts guarding a root's forms. */
export function guardForms(
  link: Link,
  makeToken: (action: string | null, form: Form, puzzle: string | null) => string,
): (root: Root) => void {
  const held = new WeakSet<Form>();
  const unused = new WeakMap<Form, [token: string, madeMs: number]>();
  const tokenFor = (form: Form) => makeToken(actionOf(form), form, puzzleOf(form));

  /** True if the collector is not ready, and `send` is left for later. */
  const hold = (form: Form, send: () => unknown): boolean => {
    if (held.has(form)) return true;
    const wait = waitForWork(link, puzzleOf(form));
    if (!wait) return false;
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

  const onSubmit = (event: Event) => {
    const form = event.target;
    if (!isGuarded(form)) return;
    const submitter = (event as SubmitEvent).submitter as Submitter;
    const send = () => {
      resubmit(form, submitter);
    };
    // An event that a script made up sends nothing, so it must not be replayed as a real one.
    if (event.isTrusted && hold(form, send)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else {
      // For libraries that read the form's fields one by one.
      const token = (tokenField(form).value = tokenFor(form));
      unused.set(form, [token, performance.now()]);
    }
  };

  const onFormData = (event: Event) => {
    const form = event.target;
    if (!isGuarded(form)) return;
    const [token, madeMs] = unused.get(form) ?? ["", 0];
    unused.delete(form);
    const fresh = token && performance.now() - madeMs < SAME_SUBMIT_MS;
    (event as FormDataEvent).formData.set(FIELD, fresh ? token : tokenFor(form));
  };

  // form.submit() fires no event that could be held. Pages remove a form made for the occasion as
  // soon as the call returns, and a form outside the document cannot be sent, so it is put back.
  wrap(HTMLFormElement.prototype, "submit", (submit, form) => {
    const send = () => {
      whileConnected(form, submit);
    };
    return attempt(() => isGuarded(form) && hold(form, send)) ? undefined : submit();
  });

  return (root) => {
    const target = root === document ? window : root;
    listen(target, "submit", onSubmit, false);
    listen(target, "formdata", onFormData);
  };
}

function isGuarded(target: unknown): target is Form {
  return target instanceof HTMLFormElement && actionOf(target) !== null;
}

function actionOf(form: Form): string | null {
  return Element.prototype.getAttribute.call(form, "data-kinesic");
}

function puzzleOf(form: Form): string | null {
  return Element.prototype.getAttribute.call(form, "data-kinesic-work");
}

function tokenField(form: Form): HTMLInputElement {
  const field = Element.prototype.querySelector.call(form, `[name=${FIELD}]`);
  if (field) return field as HTMLInputElement;
  const added = Object.assign(document.createElement("input"), { type: "hidden", name: FIELD });
  Element.prototype.append.call(form, added);
  return added;
}

function resubmit(form: Form, submitter: Submitter): void {
  // Pages disable the button just after a click, which would drop its name and value.
  const disabled = submitter?.disabled;
  if (disabled) submitter.disabled = false;
  whileConnected(form, () => {
    const button = submitter?.form === form ? submitter : undefined;
    // Safari 15 has no requestSubmit.
    const methods: Partial<Form> = HTMLFormElement.prototype;
    if (methods.requestSubmit) methods.requestSubmit.call(form, button);
    else if (button) button.click();
    else methods.submit?.call(form);
  });
  if (disabled) submitter.disabled = true;
}

function whileConnected(form: Form, send: () => unknown): void {
  const removed = !form.isConnected;
  if (removed) document.body.append(form);
  send();
  if (removed) Element.prototype.remove.call(form);
}
