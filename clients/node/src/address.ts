/** Which address a request comes from. */

import { BlockList, isIP } from "node:net";

/** The part of Node's `IncomingMessage` that is read. */
export interface Peer {
  socket: { remoteAddress?: string | undefined };
  headers: Record<string, string | string[] | undefined>;
}

/** Stands for a proxy that connects through a Unix socket, and so has no address. */
const UNIX = "unix";

export class TrustedProxies {
  readonly #networks = new BlockList();
  readonly #unix: boolean;

  /** Each entry is an address, a network such as `10.0.0.0/8`, or `unix`. */
  constructor(entries: readonly string[] = []) {
    this.#unix = entries.includes(UNIX);
    for (const entry of entries.filter((entry) => entry !== UNIX)) {
      const [, address = "", prefix] = /^([^/]*)(?:\/(\d+))?$/.exec(entry.trim()) ?? [];
      const bits = isIP(address) === 4 ? 32 : 128;
      if (!isIP(address) || Number(prefix) > bits) {
        throw new TypeError(`The trusted proxy "${entry}" is not an address or a network.`);
      }
      this.#networks.addSubnet(address, Number(prefix ?? bits), family(address));
    }
  }

  has(address: string | undefined): boolean {
    return address === undefined ? this.#unix : this.#networks.check(address, family(address));
  }
}

/**
 * Each proxy appends the address that it saw, so only the right end of `X-Forwarded-For` can be
 * believed: the client is the first address, from the right, that is not a trusted proxy.
 */
export function clientAddress(request: Peer, proxies = new TrustedProxies()): string | undefined {
  let client = parseAddress(request.socket.remoteAddress ?? "");
  const hops = [request.headers["x-forwarded-for"] ?? []].flat().join(",").split(",");
  for (const hop of hops.reverse()) {
    const address = parseAddress(hop);
    if (!address || !proxies.has(client)) break;
    client = address;
  }
  return client;
}

/** Drops brackets, a port, a zone and the IPv4-mapped prefix. */
export function parseAddress(text: string): string | undefined {
  const trimmed = text.trim();
  const host = /^\[(.*)\](?::\d+)?$/.exec(trimmed)?.[1] ?? trimmed;
  const address = /^(?:::ffff:)?(\d+(?:\.\d+){3})(?::\d+)?$/i.exec(host)?.[1] ?? host.split("%")[0];
  return address && isIP(address) ? address : undefined;
}

function family(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 4 ? "ipv4" : "ipv6";
}
