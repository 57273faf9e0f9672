/** What the page's text fields are, and how they came by their values. */

import { attempt } from "../shared.ts";
import type { Root } from "./roots.ts";

const TEXT_TYPE = /^(text|textarea|email|password|search|tel|url|number)$/;
/** What 1Password, Dashlane and LastPass leave on a field that they fill. */
const MANAGER_MARK = /onepassword-filled|dashlane-autofilled|lastpass-filled/;
const MAX_COUNT = 255;

type Input = HTMLInputElement | HTMLTextAreaElement;

const ids = new WeakMap<Element, number>();
let nextId = 0;
/** Filled before the loader ran, so their events were missed. */
const prefilled = new WeakSet<Element>();

export function isTextField(node: Node): boolean {
  return isTextInput(node) || (node as HTMLElement).isContentEditable;
}

export function fieldId(field: Element): number {
  if (!ids.has(field)) ids.set(field, nextId++ % (MAX_COUNT + 1));
  return ids.get(field) ?? 0;
}

export function isAutofilled(field: Element): boolean {
  return attempt(() => field.matches(":-webkit-autofill")) ?? false;
}

export function isManaged(field: Element): boolean {
  return MANAGER_MARK.test(field.getAttributeNames().join());
}

export function notePrefilled(root: Root): void {
  for (const field of changedFields(root.querySelectorAll("input,textarea"))) prefilled.add(field);
}

/**
 * How many fields of `form`, or of the document, a visitor could have filled and somebody did.
 * `undefined` inside a closed shadow root, where events do not tell fields apart.
 */
export function countFilled(form?: HTMLFormElement): number | undefined {
  const root = form && (Node.prototype.getRootNode.call(form) as Partial<ShadowRoot>);
  if (root?.mode === "closed") return undefined;
  // A field named "elements" hides the form's own member.
  const fields = form
    ? Reflect.get(HTMLFormElement.prototype, "elements", form)
    : document.querySelectorAll("input,textarea");
  const filled = changedFields(fields).filter(
    (field) =>
      !prefilled.has(field) &&
      !isAutofilled(field) &&
      field.matches(":read-write") &&
      field.offsetWidth > 0,
  );
  return Math.min(filled.length, MAX_COUNT);
}

function changedFields(elements: Iterable<Element>): Input[] {
  const fields = [...elements].filter(isTextInput);
  return fields.filter((field) => field.value && field.value !== field.defaultValue);
}

function isTextInput(node: Node): node is Input {
  const isInput = node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement;
  return isInput && TEXT_TYPE.test(node.type);
}
