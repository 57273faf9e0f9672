/**
 * Finds an order of a module's functions that compresses well. gzip looks back only 32 kB, and pays
 * less for a nearer match, so alike functions belong side by side.
 */

import { deflateRawSync } from "node:zlib";

const HEADER_BYTES = 8;
const [CUSTOM, IMPORTS, CODE] = [0, 2, 10];
const FUNCTION_NAMES = 1;
/** They take about a minute, and save over 400 bytes. */
const MOVES = 40_000;
const LONGEST_MOVED_RUN = 6;
/** Early moves may cost up to this much, to get out of a dead end. */
const SLACK_BYTES = 8;

/** The module, with its functions so named that `--reorder-functions-by-name` gives that order. */
export function nameInOrder(wasm: Buffer): Buffer {
  const bodies = [...sizedItems(count(section(wasm, CODE)).rest)];
  // The glue gives the module nothing but functions, and they are numbered first.
  const imported = count(section(wasm, IMPORTS)).value;
  const order = search(bodies);
  const names = bodies.flatMap((body, index) => [
    ...leb(imported + index),
    ...sized([...Buffer.from(String(order.indexOf(body)).padStart(5, "0"))]),
  ]);
  const table = [FUNCTION_NAMES, ...sized([...leb(bodies.length), ...names])];
  const added = [CUSTOM, ...sized([...sized([...Buffer.from("name")]), ...table])];
  return Buffer.concat([wasm, Buffer.from(added)]);
}

/** Moves short runs of functions at random, from a fixed seed, and keeps those that do little harm. */
function search(bodies: Buffer[]): Buffer[] {
  const size = (order: Buffer[]) => deflateRawSync(Buffer.concat(order)).length;
  let seed = 1;
  const below = (limit: number) => (seed = (seed * 48_271) % 0x7fffffff) % limit;
  let [kept, keptSize] = [bodies, size(bodies)];
  for (let move = 0; move < MOVES; move++) {
    const order = [...kept];
    const run = order.splice(below(order.length), 1 + below(LONGEST_MOVED_RUN));
    order.splice(below(order.length + 1), 0, ...run);
    const orderSize = size(order);
    if (orderSize <= keptSize + below(SLACK_BYTES) * (1 - move / MOVES) ** 2)
      [kept, keptSize] = [order, orderSize];
  }
  return kept;
}

function section(wasm: Buffer, id: number): Buffer {
  for (let rest = wasm.subarray(HEADER_BYTES); rest.length;) {
    const length = count(rest.subarray(1));
    if (rest[0] === id) return length.rest.subarray(0, length.value);
    rest = length.rest.subarray(length.value);
  }
  throw new Error(`the module has no section ${id}`);
}

/** Each with the length that leads it. */
function* sizedItems(bytes: Buffer): Generator<Buffer> {
  while (bytes.length) {
    const { value, rest } = count(bytes);
    yield bytes.subarray(0, bytes.length - rest.length + value);
    bytes = rest.subarray(value);
  }
}

/** Reads a leading number in LEB128. */
function count(bytes: Buffer): { value: number; rest: Buffer } {
  const length = bytes.findIndex((byte) => byte < 128) + 1;
  const value = bytes.subarray(0, length).reduceRight((high, byte) => high * 128 + (byte % 128), 0);
  return { value, rest: bytes.subarray(length) };
}

function leb(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...leb(value >>> 7)];
}

function sized(bytes: number[]): number[] {
  return [...leb(bytes.length), ...bytes];
}
