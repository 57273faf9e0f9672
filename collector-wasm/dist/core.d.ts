/* tslint:disable */
/* eslint-disable */

/**
 * False if `reply` is not an acknowledgement.
 */
export function acknowledge(reply: Uint8Array | number[]): boolean;

/**
 * Empty with no ticket or no news.
 */
export function batch(): Uint8Array;

/**
 * `seed` is 32 random bytes. Outside a visit, the other functions do nothing.
 */
export function begin(seed: Uint8Array | number[], browser: object): void;

/**
 * Forgets the visit's key and records.
 */
export function end(): void;

export function hasNews(): boolean;

export function hasTicket(): boolean;

/**
 * Takes a record in postcard. One that is `in_progress` is only for the next `token` or `records`.
 */
export function keep(record: Uint8Array | number[], in_progress: boolean): void;

/**
 * Takes a DOM event and its `Context` (see `browser/contract.ts`).
 */
export function observe(event: Event, context: object): void;

/**
 * Does the slow part of a coming token's signature, from 32 new random bytes.
 */
export function prepareToken(random: Uint8Array | number[]): void;

/**
 * The visit's records, with those still in progress, for the inspector to decode.
 */
export function records(): Uint8Array;

/**
 * False for what cannot be a ticket, such as a captive portal's page.
 */
export function setTicket(sealed: Uint8Array | number[]): boolean;

export function ticketRequest(sitekey: string): Uint8Array;

/**
 * A token before its base64; empty with no ticket. `filled` is negative where it is unknown.
 * `spare` is the length of the proof of work that will follow it.
 */
export function token(action: string, filled: number, spare: number): Uint8Array;
export function __wbg_set_wasm(exports: WebAssembly.Exports): void;
