/** A server on loopback. */

import { once } from "node:events";
import { type IncomingMessage, type ServerResponse, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

export type Handler = (request: IncomingMessage, body: Buffer, response: ServerResponse) => unknown;

export interface Listening {
  url: string;
  close: () => void;
}

export async function listen(handle: Handler): Promise<Listening> {
  const server = createServer((request, response) => {
    buffer(request)
      .then((body) => handle(request, body, response))
      .catch(() => response.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.close().closeAllConnections();
    },
  };
}

/** For a server whose address must be known before it starts. */
export async function freeAddress(): Promise<string> {
  const { url, close } = await listen(() => undefined);
  close();
  return url;
}
