/** Fits what a visitor sent to the scorer's limits, so that no input of theirs earns an error. */

import { createHash } from "node:crypto";
import { parseAddress } from "./address.ts";

/** A visitor's fields are `unknown`, because a body parser makes whatever the visitor asks for. */
export interface Submission {
  /** The form's `kinesic-token` field. */
  token?: unknown;
  /** Without it, a token made for any action is accepted. */
  action?: string | undefined;
  ip?: string | undefined;
  email?: unknown;
  account?: unknown;
  /** The country that the visitor claims, as two letters. */
  country?: unknown;
  /** The request's headers. Only those that describe the browser are sent on. */
  headers?: Headers | Record<string, string | string[] | undefined> | undefined;
  /** Keys that accounts may share, such as `{ payment: fingerprint }`. */
  links?: Record<string, unknown> | undefined;
  /** What is being signed or paid, for the site's rules and the account's habits. */
  transaction?: Transaction | undefined;
  /** Where the device says that it is. The accuracy is in metres. */
  location?: { latitude: number; longitude: number; accuracy?: number | undefined } | undefined;
}

export interface Transaction {
  id?: string | number | undefined;
  value?: number | undefined;
  /** As three letters, such as "EUR". */
  currency?: string | undefined;
  document_type?: string | undefined;
  approver?: string | undefined;
}

/** Above any real token, so that a cut one is still refused as too large. */
const MAX_TOKEN_BYTES = 4096;
const MAX_ACTION_BYTES = 64;
const MAX_ID_BYTES = 256;
const MAX_TEXT_BYTES = 1024;

const BROWSER_HEADERS = ["accept", "accept-language", "content-type", "host", "user-agent"];

export function encode(submission: Submission): object {
  const links = Object.entries(submission.links ?? {});
  return {
    token: text(submission.token, MAX_TOKEN_BYTES),
    action: text(submission.action, MAX_ACTION_BYTES),
    ip: parseAddress(text(submission.ip) ?? ""),
    email: text(submission.email),
    account: id(submission.account),
    country: text(submission.country),
    headers: submission.headers && browserHeaders(submission.headers),
    links: Object.fromEntries(links.map(([name, value]) => [name, id(value)])),
    transaction: submission.transaction && encodeTransaction(submission.transaction),
    location: submission.location,
  };
}

function encodeTransaction(transaction: Transaction): object {
  // JSON would make it null, and a rule on the value would then let it pass.
  if (typeof transaction.value === "number" && !Number.isFinite(transaction.value)) {
    throw new TypeError("`transaction.value` must be a finite number.");
  }
  return {
    ...transaction,
    id: id(transaction.id),
    document_type: id(transaction.document_type),
    approver: id(transaction.approver),
  };
}

export function text(value: unknown, maxBytes = MAX_TEXT_BYTES): string | undefined {
  if (value == null) return undefined;
  // Encoding replaces lone surrogates, which the scorer's JSON parser refuses.
  const bytes = new Uint8Array(maxBytes);
  const { written } = new TextEncoder().encodeInto(spell(value), bytes);
  return new TextDecoder().decode(bytes.subarray(0, written));
}

/** A long id is hashed, as cutting would make two of them one. */
export function id(value: unknown): string | undefined {
  if (value == null || Buffer.byteLength(spell(value)) <= MAX_ID_BYTES) return text(value);
  return `sha256:${createHash("sha256").update(spell(value)).digest("hex")}`;
}

function spell(value: unknown): string {
  try {
    return String(value).trim().replaceAll("\0", "\uFFFD");
  } catch {
    // A parsed body can have no `toString`, or a field of that name.
    return "\uFFFD";
  }
}

function browserHeaders(headers: NonNullable<Submission["headers"]>): object {
  const entries = headers instanceof Headers ? [...headers] : Object.entries(headers);
  const named = entries.map(([name, value]) => [name.toLowerCase(), text(value)] as const);
  return Object.fromEntries(named.filter(([name]) => BROWSER_HEADERS.includes(name)));
}
