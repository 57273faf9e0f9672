/** `kinesic/express`: middleware that assesses a request before its handler runs. */

import type { IncomingMessage, ServerResponse } from "node:http";
import type { Kinesic, Submission, Verdict } from "./index.ts";

/** The form field, or for a body with no fields, the header. */
const TOKEN = "kinesic-token";

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Express is extended only this way.
  namespace Express {
    interface Request {
      /** Set by `protect`. */
      kinesic?: Verdict;
    }
  }
}

/** The part of Express's request that is used. */
export interface ParsedRequest extends IncomingMessage {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would become the body's type in later handlers.
  body?: any;
  kinesic?: Verdict;
}

export type Next = (error?: unknown) => void;

export interface ProtectOptions<Request, Response> {
  /** The form's `data-kinesic`. */
  action: string;
  /** More for the assessment, such as `email` and `account`. */
  fields?: (request: Request) => Submission | Promise<Submission>;
  /** Answers a `challenge` or a `block`, or calls `next` to go on. Default: a plain 403. */
  onStopped?: (request: Request, response: Response, next: Next, verdict: Verdict) => unknown;
}

/** Goes after the body parser. Leaves the verdict in `request.kinesic`. */
export function protect<
  Request extends ParsedRequest = ParsedRequest,
  Response extends ServerResponse = ServerResponse,
>(
  kinesic: Kinesic,
  { action, fields, onStopped = refuse }: ProtectOptions<Request, Response>,
): (request: Request, response: Response, next: Next) => void {
  if (!action) throw new TypeError("`action` is needed: it is the form's data-kinesic.");

  async function guard(request: Request, response: Response, next: Next): Promise<void> {
    // With no body, Express 5 leaves this undefined, and `fields` would throw on it.
    const body = (request.body ??= {}) as Record<string, unknown>;
    const verdict = await kinesic.assess({
      token: body[TOKEN] ?? request.headers[TOKEN],
      action,
      ...kinesic.visitor(request),
      ...(await fields?.(request)),
    });
    request.kinesic = verdict;
    if (verdict.stopped) await onStopped(request, response, next, verdict);
    else next();
  }

  // Express 4 does not catch a rejected promise.
  return (request, response, next) => void guard(request, response, next).catch(next);
}

/** Gives no reasons, which would teach a bot what to change. */
function refuse(_request: ParsedRequest, response: ServerResponse): void {
  response.writeHead(403, { "content-type": "text/plain; charset=utf-8" });
  response.end("We could not accept this form. Please go back and try again.\n");
}
