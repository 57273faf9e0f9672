/** The elements that a page marks for signing. */

export const DOCUMENT = "[data-kinesic-document]";
export const PAD = "[data-kinesic-signature]";

/** The innermost element of an event's path that `selector` matches. */
export function marked(path: EventTarget[], selector: string): Element | undefined {
  // A field named "matches" hides its form's own member.
  return path.find(
    (node): node is Element =>
      node instanceof Element && Element.prototype.matches.call(node, selector),
  );
}
