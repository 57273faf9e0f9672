/**
 * Postcard's encoding of optional values. A value that is missing, mistyped or throws when read is
 * `None`, as happens under some privacy extensions.
 */

import { attempt } from "../shared.ts";
import { cut } from "./text.ts";

export const U16 = 0xffff;
export const U32 = 0xffffffff;
export const NONE = [0];
export const SOME = 1;
const MAX_TEXT_BYTES = 256;

type Maybe<T> = T | undefined | false;

/** An `Option<u8>`, an `Option<bool>`, or an optional enum by its variant's index. */
export function byte(value: number | undefined): number[] {
  return value !== undefined && value >= 0 ? [SOME, Math.min(value, 255)] : NONE;
}

/** An optional `u16` or `u32`, or a tuple of them. */
export function numbers(max: number, ...values: (number | undefined)[]): number[] {
  const known = values.every((value = NaN) => value >= 0);
  return known ? [SOME, ...values.flatMap((value) => whole(value as number, max))] : NONE;
}

export function text(read: () => string | undefined): number[] {
  return attempt(() => [SOME, ...string(cut(read() as string, MAX_TEXT_BYTES))]) ?? NONE;
}

/** A `String` that is not optional. */
export function string(value: string): number[] {
  const bytes = utf8(value);
  return [...varint(bytes.length), ...bytes];
}

/** A `u16`, a `u32` or a length that is not optional. */
export function whole(value: number, max = U32): number[] {
  return varint(value > 0 ? Math.min(Math.round(value), max) : 0);
}

/** An optional array of bytes, whose length the format fixes. */
export function array(ascii: Maybe<string>): number[] {
  return ascii ? [SOME, ...utf8(ascii)] : NONE;
}

function utf8(value: string): Uint8Array {
  return new TextEncoder().encode(value);
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(value >>> 7)];
}
