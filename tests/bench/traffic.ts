/** The bytes that a signup sends: the bodies of its requests, and its token. */

import { play } from "../support/player/index.ts";
import { people } from "../support/trace.ts";
import { report, withSite } from "./support.ts";

const SIGNUPS = 5;

await withSite(async (site) => {
  const { source, traces } = await people(SIGNUPS);
  const rows = [];
  for (const trace of traces) {
    const { token } = await play(site, trace);
    const posts = site.proxy.exchanges.splice(0).filter(({ method }) => method === "POST");
    const bytes = posts.reduce((sum, { body }) => sum + body.length, token.length);
    const seconds = Math.round((trace.events.at(-1)?.t ?? 0) / 1000);
    rows.push({ id: trace.id, seconds, requests: posts.length, token: token.length, bytes });
  }
  console.log(`Each row is a ${source}.`);
  console.table(rows);
  const median = rows.map(({ bytes }) => bytes).sort((a, b) => a - b)[SIGNUPS >> 1];
  report("sent by the median signup", median ?? NaN, 3000, "bytes");
});
