/**
 * Postcard's encoding, for the navigation and signing parts. They write their own records, so that
 * pages without them do not download the code for it in the core.
 */

export const U16 = 0xffff;
export const SOME = 1;
const U32 = 0xffffffff;
const NONE = 0;

/** An `Option<u8>`. */
export function byte(value: number | undefined): number[] {
  return value !== undefined && value >= 0 ? [SOME, Math.min(value, 255)] : [NONE];
}

export function string(value: string): number[] {
  const bytes = new TextEncoder().encode(value);
  return [...varint(bytes.length), ...bytes];
}

/** A `u16`, a `u32` or a length. */
export function whole(value: number, max = U32): number[] {
  return varint(value > 0 ? Math.min(Math.round(value), max) : 0);
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(value >>> 7)];
}
