/** A US keyboard as X numbers it. Given a name in place of a number, xdotool adds Shift itself. */

import type { TraceEvent } from "../trace.ts";

const letters = (row: string) => Array.from(row.toUpperCase(), (letter) => `Key${letter}`);
const digits = (prefix: string, row: string) => Array.from(row, (digit) => prefix + digit);
const names = (row: string) => row.split(" ");

/** Each row's first key code, its keys, and what they write without Shift and with it. */
const ROWS: [first: number, codes: string[], plain?: string, shifted?: string][] = [
  [10, [...digits("Digit", "1234567890"), "Minus", "Equal"], "1234567890-=", "!@#$%^&*()_+"],
  [22, names("Backspace Tab")],
  [24, [...letters("qwertyuiop"), "BracketLeft", "BracketRight"], "qwertyuiop[]", "QWERTYUIOP{}"],
  [36, names("Enter ControlLeft")],
  [
    38,
    [...letters("asdfghjkl"), "Semicolon", "Quote", "Backquote"],
    "asdfghjkl;'`",
    'ASDFGHJKL:"~',
  ],
  [50, names("ShiftLeft")],
  [
    51,
    ["Backslash", ...letters("zxcvbnm"), "Comma", "Period", "Slash"],
    "\\zxcvbnm,./",
    "|ZXCVBNM<>?",
  ],
  [62, names("ShiftRight")],
  [65, names("Space CapsLock"), " "],
  [105, names("ControlRight")],
  [110, names("Home ArrowUp PageUp ArrowLeft ArrowRight End ArrowDown PageDown Insert Delete")],
];

export const SHIFT = 50;

/** `undefined` for a key that this keyboard lacks. The number pad is played on the top row. */
export function keyCodeOf({ code = "", key = "" }: TraceEvent): number | undefined {
  return find((codes) => codes.indexOf(code)) ?? findByKey(key);
}

export function needsShift(key = ""): boolean {
  return key.length === 1 && ROWS.some(([, , , shifted]) => shifted?.includes(key));
}

function findByKey(key: string): number | undefined {
  if (key.length !== 1)
    return find((codes) => codes.findIndex((code) => [key, `${key}Left`].includes(code)));
  return find((_, plain, shifted) => Math.max(plain.indexOf(key), shifted.indexOf(key)));
}

function find(
  place: (codes: string[], plain: string, shifted: string) => number,
): number | undefined {
  for (const [first, codes, plain = "", shifted = ""] of ROWS) {
    const index = place(codes, plain, shifted);
    if (index >= 0) return first + index;
  }
  return undefined;
}
