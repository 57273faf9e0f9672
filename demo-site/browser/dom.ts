/** The element that `selector` finds, which the page's template must have. */
export function find<T extends Element>(selector: string, kind: new () => T): T {
  const element = document.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return element;
}

export function isTextField(target: unknown): target is HTMLInputElement {
  return target instanceof HTMLInputElement && /^(text|email|password)$/.test(target.type);
}

/** The events that happen in a field, as opposed to at a place. */
export const FIELD_EVENTS = ["keydown", "keyup", "input", "paste", "drop", "focusin"];
