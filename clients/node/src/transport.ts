/** One call to the scorer, with its retries, inside one deadline. */

import { createHash, createHmac, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";

/** The wait before each try. */
const PAUSES_MS = [0, 100, 400];

/** The call was refused, or reached something that is not a scorer. It never fails open. */
export class KinesicError extends Error {
  override name = "KinesicError";

  /** `code` is one of docs/api.md, or `unexpected_reply`. */
  constructor(
    message: string,
    readonly code: string,
    /** Not `status`, which Express would pass on to the visitor as their own fault. */
    readonly scorerStatus?: number,
  ) {
    super(message);
  }
}

/** No answer in time, or nothing but 5xx. */
export class ScorerUnavailable extends KinesicError {
  override name = "ScorerUnavailable";

  constructor(cause: string) {
    super(`The Kinesic scorer is unavailable: ${cause}.`, "unavailable");
  }
}

export class Transport {
  readonly #base: URL;
  readonly #secret: string;
  readonly #timeoutMs: number;

  /** A bad setting throws here: inside `fetch` it would look like an outage, and fail open. */
  constructor(url: string | undefined, secret: string | undefined, timeoutMs: number) {
    const base = URL.canParse(url ?? "") ? new URL(url ?? "") : undefined;
    if (!base || !/^https?:$/.test(base.protocol) || base.username || base.password) {
      throw new TypeError("Set `url` or KINESIC_URL to the scorer's http or https address.");
    }
    this.#secret = secret?.trim() ?? "";
    if (!/^[!-~]+$/.test(this.#secret)) {
      throw new TypeError("Set `secret` or KINESIC_SECRET to the site's secret.");
    }
    if (!(timeoutMs >= 1 && timeoutMs < 2 ** 31)) {
      throw new TypeError("`timeoutMs` must be a positive number of milliseconds.");
    }
    base.pathname = base.pathname.replace(/\/*$/, "/");
    this.#base = base;
    this.#timeoutMs = Math.ceil(timeoutMs);
  }

  /** Signs with what the scorer keeps of the secret, which is its hash. */
  sign(text: string): string {
    const key = createHash("sha256").update(this.#secret).digest();
    return createHmac("sha256", key).update(text).digest("base64url");
  }

  async call(
    path: string,
    body?: object,
    method = body ? "POST" : "GET",
  ): Promise<Record<string, unknown>> {
    const signal = AbortSignal.timeout(this.#timeoutMs);
    const request: RequestInit = {
      method,
      ...(body && { body: JSON.stringify(body) }),
      headers: {
        authorization: `Bearer ${this.#secret}`,
        "content-type": "application/json",
        "idempotency-key": randomUUID(),
      },
      redirect: "manual",
      signal,
    };
    let cause = "";
    for (const pauseMs of PAUSES_MS) {
      let reply: { status: number; text: string };
      try {
        if (pauseMs) await sleep(pauseMs, undefined, { signal });
        const response = await fetch(new URL(path, this.#base), request);
        reply = { status: response.status, text: await response.text() };
      } catch (error) {
        cause = signal.aborted ? `no answer within ${this.#timeoutMs} ms` : rootCause(error);
        continue;
      }
      if (reply.status < 500) return read(reply.status, reply.text);
      cause = `it answered ${reply.status}`;
    }
    throw new ScorerUnavailable(cause);
  }
}

export function unexpectedReply(status: number): KinesicError {
  const message = `The reply (${status}) is not a Kinesic scorer's. Check the URL and any proxy.`;
  return new KinesicError(message, "unexpected_reply", status);
}

function read(status: number, text: string): Record<string, unknown> {
  const reply = status === 204 ? {} : parseObject(text);
  if (reply && status < 300) return reply;
  if (typeof reply?.code !== "string") throw unexpectedReply(status);
  throw new KinesicError(`Kinesic refused the call: ${String(reply.detail)}`, reply.code, status);
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return value && typeof value === "object" ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

function rootCause(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause ? rootCause(error.cause) : "") || error.message;
}
