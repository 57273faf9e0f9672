/** `kinesic/server`: a site's backend calls its scorer with this. */

export { clientAddress, type Peer, TrustedProxies } from "./address.ts";
export { Kinesic, type Options } from "./client.ts";
export type { Submission } from "./submission.ts";
export { KinesicError, ScorerUnavailable } from "./transport.ts";
export type * from "./verdict.ts";
