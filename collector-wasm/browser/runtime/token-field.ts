/** The hidden input, for code that reads a form's fields one by one. */

import type { Runtime } from "../contract.ts";
import { UNAVAILABLE, ignore } from "../shared.ts";

const added = new WeakSet<Element>();

export const showField: Runtime["showField"] = (form, name, take, token) => {
  // A field named "querySelector" or "append" hides the form's own member.
  const found = Element.prototype.querySelector.call(form, `[name="${name}"]`);
  const field = (found as HTMLInputElement | null) ?? makeField();
  if (token) field.defaultValue = token;
  // Never the stored token, which may be from before consent was withdrawn.
  const get = () => take() || (added.has(field) ? "" : field.defaultValue && UNAVAILABLE);
  Object.defineProperty(field, "value", { get, set: ignore, configurable: true });
  if (found) return;
  field.name = name;
  added.add(field);
  Element.prototype.append.call(form, field);
  // One that no submit has filled goes before it is painted, or seen by a framework.
  if (!token) {
    requestAnimationFrame(() => {
      if (!field.defaultValue) field.remove();
    });
  }
};

function makeField(): HTMLInputElement {
  return Object.assign(document.createElement("input"), { type: "hidden" });
}
