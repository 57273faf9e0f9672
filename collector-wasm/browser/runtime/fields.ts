/** How the page's fields came by their values. */

import type { Context } from "../contract.ts";
import { attempt, isTextInput } from "../shared.ts";

/** What 1Password, Dashlane and LastPass leave on a field that they fill. */
const MANAGER_MARK = /onepassword-filled|dashlane-autofilled|lastpass-filled/;

/** Adds to the loader's context the rest of what `src/event.rs` reads. */
export function describe(event: Event, context: Context): object {
  const { target, box } = context;
  if (event instanceof KeyboardEvent) {
    return { ...context, capsLock: event.getModifierState("CapsLock") };
  }
  if (event.type !== "input" || !target) return { ...context, ...(box?.toJSON() as object) };
  const { data } = event as { data?: unknown };
  return {
    ...context,
    chars: typeof data === "string" ? Array.from(data).length : undefined,
    autofilled: isAutofilled(target),
    managed: MANAGER_MARK.test(target.getAttributeNames().join()),
  };
}

/**
 * How many fields of `form`, or of the document, a visitor could have filled and somebody did.
 * -1 inside a closed shadow root, where events do not tell fields apart.
 */
export function countFilled(form: Node | undefined, prefilled: WeakSet<Element>): number {
  // A field named "elements" hides the form's own member, and so for any other.
  const root = Node.prototype.getRootNode.call(form ?? document) as Partial<ShadowRoot>;
  const elements = form
    ? Reflect.get(HTMLFormElement.prototype, "elements", form)
    : document.querySelectorAll("input,textarea");
  const filled = [...elements].filter(
    (field) =>
      isTextInput(field) &&
      field.value &&
      field.value !== field.defaultValue &&
      field.offsetWidth &&
      field.matches(":read-write") &&
      !prefilled.has(field) &&
      !isAutofilled(field),
  );
  return root.mode === "closed" ? -1 : filled.length;
}

function isAutofilled(field: Element): boolean | undefined {
  return attempt(() => field.matches(":-webkit-autofill"));
}
