/** How the page's fields came by their values. */

import type { Context } from "../contract.ts";
import { attempt, isTextInput } from "../shared.ts";
import { asText } from "./text.ts";

/** What 1Password, Dashlane and LastPass leave on a field that they fill. */
const MANAGER_MARK = /onepassword-filled|dashlane-autofilled|lastpass-filled/;

const fieldIds = new WeakMap<Element, number>();
/** The fields whose latest input was not the browser's autofill. */
const edited = new WeakSet<Element>();
let fields = 0;

/** Adds to the loader's context the rest of what `src/event.rs` reads. */
export function describe(event: Event, context: Context, signing: boolean): object {
  const { target } = context;
  if (target && !fieldIds.has(target)) fieldIds.set(target, fields++ % 256);
  const text = (name: string) => asText(Reflect.get(event, name));
  const data = text("data");
  const field = event.type === "input" ? target : undefined;
  const autofilled = field && isAutofilled(field);
  if (field) edited[autofilled ? "delete" : "add"](field);
  return {
    ...context,
    ...(context.box?.toJSON() as object),
    signing,
    field: target && fieldIds.get(target),
    type: text("type"),
    pointerType: text("pointerType"),
    key: text("key"),
    code: text("code"),
    inputType: text("inputType"),
    chars: data && Array.from(data).length,
    autofilled,
    managed: field && MANAGER_MARK.test(field.getAttributeNames().join()),
  };
}

/**
 * How many fields of `form`, or of the document, a visitor could have filled and somebody did.
 * -1 inside a closed shadow root, where events do not tell fields apart.
 */
export function countFilled(form?: Node, prefilled?: WeakSet<Element>): number {
  // A field named "elements" hides the form's own member, and so for any other.
  // Not from `Node`, which is a name that pages give to classes of their own.
  const root = Element.prototype.getRootNode.call(form ?? document) as Partial<ShadowRoot>;
  const elements = form
    ? Reflect.get(HTMLFormElement.prototype, "elements", form)
    : document.querySelectorAll("input,textarea");
  let filled = [...elements].filter(
    (field) => isTextInput(field) && field.value && field.value !== field.defaultValue,
  ) as HTMLElement[];
  // Events account for edited fields, shown or not, and `offsetWidth` makes the browser lay out.
  if (!filled.every((field) => edited.has(field))) {
    filled = filled.filter(
      (field) =>
        field.offsetWidth &&
        field.matches(":read-write") &&
        !prefilled?.has(field) &&
        !isAutofilled(field),
    );
  }
  return root.mode === "closed" ? -1 : filled.length;
}

function isAutofilled(field: Element): boolean | undefined {
  return attempt(() => field.matches(":-webkit-autofill"));
}
