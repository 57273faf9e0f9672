/** Decides which fields are secret. One that ever was stays so, whatever "show password" does. */

import type { Root } from "./roots.ts";

const MARK = "data-kinesic-secret";
/** Tested against a field's type, autocomplete, name and id, each split into words. */
const SECRET_WORDS =
  /pass ?(w|phrase|code)|secret|senha|contrase|de ?passe|wachtwoord|kennwort|(card|cc) ?(n[ou]|exp|code)|credit ?card|(time|security|verif\w+|auth\w*|confirm\w*|sms|access|recovery|backup) ?code|\b(pass|pwd?|pin|cv[vc]|csc|t?otp|[m2]fa|ssn)\d*\b|(^|,)code(,|$)/;

const secrets = new WeakSet<EventTarget>();
/** Some pages show a password by swapping in a new field of the same name. */
const secretNames = new Set<string>();
let observer: MutationObserver | undefined;

export function watchSecrets(root: Root): void {
  observer ??= new MutationObserver(noteChanges);
  const attributeFilter = ["type", "autocomplete", MARK];
  observer.observe(root, { subtree: true, attributeFilter, attributeOldValue: true });
  notePasswords(root);
}

/** Called before the page sees a press, which may be the one that swaps a field. */
export function notePasswords(near: Node): void {
  for (const field of (near.getRootNode() as Root).querySelectorAll("[type=password]")) {
    remember(field);
  }
}

export function isSecret(field: Element, event: Event): boolean {
  noteChanges(observer?.takeRecords() ?? []);
  const traits = ["type", "autocomplete", "name", "id"].map((name) => field.getAttribute(name));
  const swapped = namesOf(field).some((name) => secretNames.has(name));
  if (swapped || soundsSecret(traits.join()) || isInSecretRegion(event)) remember(field);
  return secrets.has(field);
}

export function isInSecretRegion(event: Event): boolean {
  const isMarked = (node: EventTarget) =>
    secrets.has(node) ||
    (node instanceof Element && Element.prototype.hasAttribute.call(node, MARK));
  return event.composedPath().some(isMarked);
}

function noteChanges(changes: MutationRecord[]): void {
  for (const { target, attributeName, oldValue } of changes) {
    if (attributeName === MARK || soundsSecret(oldValue ?? "")) remember(target as Element);
  }
}

function remember(element: Element): void {
  secrets.add(element);
  for (const name of namesOf(element)) secretNames.add(name);
}

function namesOf(element: Element): string[] {
  return ["name", "id"].flatMap((attribute) => element.getAttribute(attribute) || []);
}

export function soundsSecret(traits: string): boolean {
  return SECRET_WORDS.test(
    traits
      .replace(/[a-z](?=[A-Z])/g, "$& ")
      .toLowerCase()
      .replace(/[^a-z\d,]+/g, " "),
  );
}
