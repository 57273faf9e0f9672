/** Describes keys, hiding which ones were pressed in a secret field. */

import type { Properties } from "./recording.ts";

/** These would show where a secret has its capitals and symbols. */
const MODIFIER = /^(Shift|CapsLock|Alt|AltGraph|Dead)$/;
const HARMLESS = /^(Tab|Enter|Backspace|Delete|Control|Meta|Unidentified|Process)$/;

export class KeyMask {
  /** The masked keys that are down. A slot's number pairs a press with its release. */
  private readonly slots: (string | undefined)[] = [];
  private readonly pressedOpenly = new Set<string>();

  /** `undefined` for an event that is left out. */
  describe(event: KeyboardEvent, inSecretField: boolean): Properties | undefined {
    const id = event.code || event.key;
    const down = event.type === "keydown";
    // The focus can move while a key is down, so a release is treated as its press was.
    const secret = down ? inSecretField : !this.pressedOpenly.delete(id);
    if (!secret) {
      if (down) this.pressedOpenly.add(id);
      return openly(event);
    }
    this.pressedOpenly.delete(id);
    if (MODIFIER.test(event.key)) return undefined;
    const { key, code, repeat, isComposing, metaKey } = event;
    // Control with Alt is AltGr, which writes symbols.
    const flags = { repeat, isComposing, metaKey, ctrlKey: event.ctrlKey && !event.altKey };
    if (HARMLESS.test(key)) return { key, code: key === code ? code : undefined, ...flags };
    return { key: "*", code: `Masked${this.slot(id, down)}`, ...flags };
  }

  private slot(id: string, down: boolean): number {
    const candidates = [this.slots.indexOf(id), this.slots.indexOf(undefined)];
    const slot = candidates.find((index) => index >= 0) ?? this.slots.length;
    this.slots[slot] = down ? id : undefined;
    return slot;
  }
}

function openly(event: KeyboardEvent): Properties {
  const { key, code, shiftKey, ctrlKey, metaKey, altKey, repeat, isComposing } = event;
  const capsLock = event.getModifierState("CapsLock");
  return { key, code, shiftKey, capsLock, ctrlKey, metaKey, altKey, repeat, isComposing };
}
