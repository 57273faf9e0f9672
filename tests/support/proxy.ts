/** Stands between the page and the scorer: records all that passes, and can misbehave. */

import { type IncomingHttpHeaders, type IncomingMessage, request as send } from "node:http";
import { type Listening, listen } from "./http.ts";

export interface Exchange {
  method: string;
  /** Without the proxy's prefix. Changing it redirects the request. */
  path: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
  status?: number;
}

/** What to do in place of passing an exchange on untouched. */
export interface Fault {
  drop?: boolean;
  reply?: { status: number; body: string };
  /** Replace those of the scorer's reply. */
  headers?: Record<string, string>;
}

export class Proxy {
  readonly exchanges: Exchange[] = [];
  /** The scorer's address as pages know it. */
  url = "";
  /** Called before each request is passed on, which waits for it. */
  interfere: (exchange: Exchange) => Promise<Fault | undefined> | Fault | undefined = () =>
    undefined;
  private server?: Listening;

  private constructor(public upstream: string) {}

  /** `prefix` is a sub-path, such as "/bots". */
  static async start(upstream: string, prefix = ""): Promise<Proxy> {
    const proxy = new Proxy(upstream);
    proxy.server = await listen(async ({ method = "", url = "", headers }, body, response) => {
      if (!url.startsWith(`${prefix}/`)) return response.writeHead(404).end();
      const exchange: Exchange = { method, path: url.slice(prefix.length), headers, body };
      proxy.exchanges.push(exchange);
      const fault = await proxy.interfere(exchange);
      if (fault?.drop) return response.destroy();
      if (fault?.reply) {
        const open = { "access-control-allow-origin": "*" };
        return response.writeHead(fault.reply.status, open).end(fault.reply.body);
      }
      const reply = await proxy.forward(exchange);
      exchange.status = reply.statusCode;
      response.writeHead(reply.statusCode ?? 502, { ...reply.headers, ...fault?.headers });
      return reply.pipe(response);
    });
    proxy.url = proxy.server.url + prefix;
    return proxy;
  }

  /** The exchanges whose path ends in `name`. */
  to(name: string): Exchange[] {
    return this.exchanges.filter(({ path }) => path.endsWith(name));
  }

  /** Keeps requests for `name` waiting until the returned function is called. */
  hold(name: string): () => void {
    let release: (fault: undefined) => void;
    const released = new Promise<undefined>((resolve) => (release = resolve));
    this.interfere = ({ path }) => (path.endsWith(name) ? released : undefined);
    return () => {
      release(undefined);
    };
  }

  close(): void {
    this.server?.close();
  }

  private forward({ method, path, headers, body }: Exchange): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const options = { method, headers, agent: false };
      send(this.upstream + path, options, resolve)
        .on("error", reject)
        .end(body);
    });
  }
}
