/** One request to the scorer. It sets no header, so it needs no CORS preflight. */

import { DISCREET, ignore } from "../shared.ts";

const TIMEOUT_MS = 10_000;

export class Refusal extends Error {
  declare code: string;
  /** Asking again soon would get the same answer. */
  declare lasting: boolean;
}

/** The reply's body. Rejects with a `Refusal` if the status is not a success. */
export async function post(
  address: string,
  body: Uint8Array,
  consent: AbortSignal,
  keepalive = document.hidden,
): Promise<Uint8Array> {
  const timeout = new AbortController();
  const abort = () => {
    timeout.abort();
  };
  const timer = setTimeout(abort, TIMEOUT_MS);
  consent.addEventListener("abort", abort);
  try {
    const response = await fetch(address, {
      ...DISCREET,
      method: "POST",
      body: body as BodyInit,
      signal: timeout.signal,
      // Pages share a small allowance of such requests, so it is used only when needed.
      keepalive,
    });
    if (!response.ok) throw await refusalOf(response);
    return new Uint8Array(await response.arrayBuffer());
  } finally {
    clearTimeout(timer);
    consent.removeEventListener("abort", abort);
  }
}

async function refusalOf(response: Response): Promise<Refusal> {
  const { status, url } = response;
  const problem = (await response.json().catch(ignore)) as Record<string, string> | undefined;
  const { detail = `${url}: status ${status}`, code = "" } = problem ?? {};
  const refusal = new Refusal(detail);
  refusal.code = code;
  refusal.lasting = status < 500 && status !== 408 && status !== 429;
  return refusal;
}
