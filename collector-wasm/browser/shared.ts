/** Small helpers that the loader and the runtime each bundle. */

declare const KINESIC_BUILD: string;

/** Names the runtime and the core that were built with this file. */
export const BUILD = KINESIC_BUILD;

/** Sends no cookie, and no more of the page's address than its origin. */
export const DISCREET: RequestInit = { credentials: "omit", referrerPolicy: "origin" };

export function fetchCore(base: string): Promise<Response> {
  return fetch(`${base}collector/${BUILD}/core.wasm`, DISCREET);
}

/** The result of `work`, or `undefined` if it throws: no fault of ours may reach the page. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function ignore(): void {
  // A failure that the caller has already provided for.
}

/** From 1 s to about a minute, spread so that pages do not all return at once. */
export function backOffMs(failures: number): number {
  return Math.min(2 ** failures, 64) * (500 + Math.random() * 500);
}

const warned = new Set<string>();

export function warnOnce(message: string): void {
  if (!warned.has(message)) console.warn(`Kinesic: ${message}`);
  warned.add(message);
}
