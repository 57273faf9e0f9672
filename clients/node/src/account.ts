/** What happens to an account after its signup. Names are those of docs/accounts.md. */

import { randomUUID } from "node:crypto";
import { parseAddress } from "./address.ts";
import { id, text } from "./submission.ts";
import type { Reason } from "./verdict.ts";

const MAX_ENDPOINT_BYTES = 2048;

export type AccountId = string | number | bigint;

export interface AccountEvent {
  /** An event is stored once, however often its id is sent. Default: a random one. */
  id?: string | number | undefined;
  account: AccountId;
  /** `signup`, `login`, `key_created`, `page_view`, `api_call`, or the site's own. */
  type: string;
  /** A date, or RFC 3339. Default: now. */
  time?: Date | string | undefined;
  endpoint?: string | undefined;
  status?: number | undefined;
  ip?: string | undefined;
}

export type AccountState = "trusted" | "watch" | "review" | "suspended" | "takeover";

export interface Account {
  state: AccountState;
  /** From 0 to 1. It is 0.5 while nothing is known. */
  humanness: number;
  reasons: Reason[];
  [more: string]: unknown;
}

export function encodeEvent(event: AccountEvent): object {
  return {
    ...event,
    id: id(event.id ?? randomUUID()),
    account: id(event.account),
    time: event.time ?? new Date(),
    endpoint: text(event.endpoint, MAX_ENDPOINT_BYTES),
    ip: parseAddress(text(event.ip) ?? ""),
  };
}

/** The id as `assess` sends it. */
export function accountId(account: AccountId): string {
  const spelled = id(account);
  if (!spelled) throw new TypeError("An account's id is needed.");
  return spelled;
}

/** The part of a JWT that is signed. */
export function unsignedClaim(account: AccountId, lifeS: number): string {
  const payload = { sub: accountId(account), exp: Math.floor(Date.now() / 1000 + lifeS) };
  const parts = [{ alg: "HS256", typ: "JWT" }, payload].map((part) => JSON.stringify(part));
  return parts.map((part) => Buffer.from(part).toString("base64url")).join(".");
}
