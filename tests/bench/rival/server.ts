/** `motion-attestation`'s own handler at its defaults, on the loopback address given last. */

import { createServer as createHttpServer } from "node:http";
import { createServer } from "motion-attestation";

const { port, hostname } = new URL(`http://${process.argv.at(-1) ?? ""}`);
let handle = createServer().handler();

const server = createHttpServer((request, response) => {
  if (request.url === "/forget") {
    // Past 5,000 challenges in a minute, each new one scans all the others. It is spared that.
    handle = createServer().handler();
    response.end();
  } else {
    handle(request, response);
  }
});
server.listen(Number(port), hostname);
