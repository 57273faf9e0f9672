/** The hidden input, for code that reads a form's fields one by one. */

import type { Runtime } from "../contract.ts";
import { ignore } from "../shared.ts";

export const showField: Runtime["showField"] = (form, name, take, token) => {
  // A field named "querySelector" or "append" hides the form's own member.
  const found = Element.prototype.querySelector.call(form, `[name="${name}"]`);
  const field = (found as HTMLInputElement | null) ?? addField(form, name);
  if (token) field.defaultValue = token;
  // With no ticket, what the field was given stands: some pages refuse to send an empty one.
  const get = () => take() || field.defaultValue;
  Object.defineProperty(field, "value", { get, set: ignore, configurable: true });
};

function addField(form: HTMLFormElement, name: string): HTMLInputElement {
  const field = Object.assign(document.createElement("input"), { type: "hidden", name });
  Element.prototype.append.call(form, field);
  // One that no submit has filled goes before it is painted, or seen by a framework.
  requestAnimationFrame(() => {
    if (!field.defaultValue) field.remove();
  });
  return field;
}
