/** The client. One for each site is enough for a whole process. */

import {
  type Account,
  type AccountEvent,
  type AccountId,
  accountId,
  encodeEvent,
  unsignedClaim,
} from "./account.ts";
import { type Peer, TrustedProxies, clientAddress, parseAddress } from "./address.ts";
import { type Submission, encode, text } from "./submission.ts";
import { KinesicError, ScorerUnavailable, Transport, unexpectedReply } from "./transport.ts";
import type { Lookup, Outcome, Verdict } from "./verdict.ts";

export interface Options {
  /** The scorer's address, with its sub-path if it has one. Default: `KINESIC_URL`. */
  url?: string | undefined;
  /** Default: `KINESIC_SECRET`. */
  secret?: string | undefined;
  /** For a whole call, retries included. Default: 3000. */
  timeoutMs?: number;
  /** With no scorer, the decision is `allow`, or `challenge` if this is false. Default: true. */
  failOpen?: boolean;
  /** Addresses and networks whose `X-Forwarded-For` is believed, and `unix`. Default: none. */
  trustedProxies?: readonly string[];
  /** Told of each degraded verdict. Default: `console.warn`. */
  onDegraded?: (cause: ScorerUnavailable) => void;
}

const DECISIONS: unknown[] = ["allow", "monitor", "challenge", "block"];

export class Kinesic {
  readonly #transport: Transport;
  readonly #proxies: TrustedProxies;
  readonly #failOpen: boolean;
  readonly #onDegraded: (cause: ScorerUnavailable) => void;

  constructor({
    url = process.env.KINESIC_URL,
    secret = process.env.KINESIC_SECRET,
    timeoutMs = 3000,
    failOpen = true,
    trustedProxies,
    onDegraded = warn,
  }: Options = {}) {
    this.#transport = new Transport(url, secret, timeoutMs);
    this.#proxies = new TrustedProxies(trustedProxies);
    this.#failOpen = failOpen;
    this.#onDegraded = onDegraded;
  }

  /** An outage gives a degraded verdict. A refusal, such as of a wrong secret, throws. */
  async assess(submission: Submission): Promise<Verdict> {
    try {
      const reply = await this.#transport.call("v1/assess", encode(submission));
      if (!DECISIONS.includes(reply.decision)) throw unexpectedReply(200);
      return complete(reply as Reply, false);
    } catch (error) {
      if (!(error instanceof ScorerUnavailable)) throw error;
      this.#onDegraded(error);
      const { message } = error;
      const token = {
        valid: false,
        error: "unchecked",
        message,
        action: null,
        origin: null,
        time: null,
      };
      return complete({ decision: this.#failOpen ? "allow" : "challenge", token }, true);
    }
  }

  /** The visitor's address and headers, to spread into a submission. */
  visitor(request: Peer): Pick<Submission, "ip" | "headers"> {
    return { ip: clientAddress(request, this.#proxies), headers: request.headers };
  }

  /** Reports how the site's own step-up ended, or a label. A degraded verdict's null is skipped. */
  async report(id: string | null, outcome: Outcome): Promise<void> {
    if (id !== null) await this.#transport.call(`${assessmentPath(id)}/outcome`, outcome);
  }

  /** The stored assessment, with its records and outcome. */
  assessment(id: string): Promise<Record<string, unknown>> {
    return this.#transport.call(assessmentPath(id));
  }

  lookup({ ip, email }: { ip?: string | undefined; email?: unknown }): Promise<Lookup> {
    return this.#transport.call("v1/lookup", {
      ip: ip && (parseAddress(ip) ?? ip),
      email: text(email),
    });
  }

  /** Up to 1,000 events, which are stored all or not at all. */
  async events(events: readonly AccountEvent[]): Promise<void> {
    if (events.length) await this.#transport.call("v1/events", { events: events.map(encodeEvent) });
  }

  /** Null if the scorer knows no such account. */
  async account(account: AccountId): Promise<Account | null> {
    return (await this.#transport
      .call(accountPath(account))
      .catch(nullIfUnknown)) as Account | null;
  }

  /** Erases all that the scorer holds of an account. False if it found nothing. */
  async erase(account: AccountId): Promise<boolean> {
    const erasing = this.#transport.call(accountPath(account), undefined, "DELETE");
    return (await erasing.catch(nullIfUnknown)) !== null;
  }

  /** For a signed-in page's `data-account`. It makes no call, and lives an hour at most. */
  claim(account: AccountId, { lifeS = 300 }: { lifeS?: number } = {}): string {
    const unsigned = unsignedClaim(account, lifeS);
    return `${unsigned}.${this.#transport.sign(unsigned)}`;
  }
}

type Reply = Partial<Verdict> & Pick<Verdict, "decision" | "token">;

function complete(reply: Reply, degraded: boolean): Verdict {
  return {
    ...{ id: null, risk: null, test: false, reasons: [], families: {}, tags: [] },
    ...{ work: null, shadow: null, policy: null, model: null, facts: null, takeover: null },
    ...reply,
    stopped: reply.decision === "challenge" || reply.decision === "block",
    degraded: degraded || reply.degraded === true,
  };
}

function assessmentPath(id: string): string {
  return `v1/assessments/${encodeURIComponent(id)}`;
}

function accountPath(account: AccountId): string {
  const spelled = accountId(account);
  // A URL takes these for folders, however they are escaped.
  if (/^\.\.?$/.test(spelled)) throw new TypeError("A URL cannot name this account's id.");
  return `v1/accounts/${encodeURIComponent(spelled)}`;
}

function nullIfUnknown(error: unknown): null {
  if (error instanceof KinesicError && error.code === "not_found") return null;
  throw error;
}

function warn(cause: ScorerUnavailable): void {
  console.warn(cause.message);
}
