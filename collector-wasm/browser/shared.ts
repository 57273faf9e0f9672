/** Small helpers that each script bundles. */

declare const KINESIC_BUILD: string;

/** Names the files that were built with this file. */
export const BUILD = KINESIC_BUILD;

/** Sends no cookie, and no more of the page's address than its origin. */
export const DISCREET: RequestInit = { credentials: "omit", referrerPolicy: "origin" };

/** All that is ever stored: the first in `localStorage`, the second in `sessionStorage`. */
export const DEVICE_KEY = "kinesic-device";
export const TAB_KEY = "kinesic-tab";

/** Pages refuse to send an empty token, and an outage must not keep a form from its backend. */
export const UNAVAILABLE = "kinesic-unavailable";

/** "textarea" is one too. */
const TEXT_TYPE = /^(text|email|password|search|tel|url|number)/;

export function assetAddress(base: string, name: string): string {
  return `${base}collector/${BUILD}/${name}`;
}

export function fetchAsset(base: string, name: string): Promise<Response> {
  return fetch(assetAddress(base, name), DISCREET);
}

/** Not streamed: that needs a content type which proxies get wrong, and gains nothing here. */
export async function instantiate(
  module: Promise<Response>,
  imports: WebAssembly.Imports,
): Promise<WebAssembly.Exports> {
  const bytes = await (await module).arrayBuffer();
  return (await WebAssembly.instantiate(bytes, imports)).instance.exports;
}

export function isTextInput(node: Node): node is HTMLInputElement | HTMLTextAreaElement {
  const isInput = node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement;
  return isInput && TEXT_TYPE.test(node.type);
}

/** The result of `work`, or `undefined` if it throws: no fault of ours may reach the page. */
export function attempt<T, Input = undefined>(
  work: (input: Input) => T,
  input?: Input,
): T | undefined {
  try {
    return work(input as Input);
  } catch {
    return undefined;
  }
}

export function ignore(): void {
  // A failure that the caller has already provided for.
}

/** Doubles from 1 s, and is spread so that pages do not all return at once. */
export function backOffMs(failures: number): number {
  return 2 ** failures * (500 + Math.random() * 500);
}

const warned = new Set<string>();

export function warnOnce(message: string): void {
  if (!warned.has(message)) console.warn(`Kinesic: ${message}`);
  warned.add(message);
}
