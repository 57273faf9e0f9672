/** `kinesic/server`: a site's backend calls its scorer with this. */

export type { Account, AccountEvent, AccountId, AccountState } from "./account.ts";
export { clientAddress, type Peer, TrustedProxies } from "./address.ts";
export { Kinesic, type Options } from "./client.ts";
export type { Submission, Transaction } from "./submission.ts";
export { KinesicError, ScorerUnavailable } from "./transport.ts";
export type * from "./verdict.ts";
