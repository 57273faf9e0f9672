/** People's movements, played through the operating system into a browser with no debugger. */

import assert from "node:assert/strict";
import { play } from "../support/player/index.ts";
import { type Verdict, isStopped, jsonLines, kinesic, recordsOf } from "../support/scorer.ts";
import { siteTest } from "../support/stage.ts";
import { type Trace, people } from "../support/trace.ts";

const BEHAVIOUR = ["pointer", "typing", "input_method", "form"];

const { source, traces } = await people(Number(process.env.KINESIC_PEOPLE ?? 3));

function behaviourOf({ reasons, families }: Verdict) {
  return {
    reasons: reasons.filter(({ family }) => BEHAVIOUR.includes(family)),
    evidence: BEHAVIOUR.map((family) => families[family]?.evidence),
  };
}

function characters({ events }: Trace): number {
  return events.filter((it) => it.type === "keydown" && it.key?.length === 1 && !it.repeat).length;
}

for (const trace of traces) {
  siteTest(`${source} ${trace.id} is let through, as kinesic score agrees`, async (site) => {
    const { token, seen } = await play(site, trace);
    const live = await site.assess(token, { action: "signup" });
    assert.equal(live.token.error, null);

    const records = await site.records(live);
    assert.equal(characters(seen), characters(trace), "every key reached the page");
    assert.ok(recordsOf(records, "fill").length > 0 && recordsOf(records, "stroke").length > 0);

    // A trace holds the environment too: how the page was reached is evidence about the form.
    const line = JSON.stringify({ ...seen, environment: records[0]?.environment });
    const [offline] = jsonLines<Verdict>(await kinesic(["score", "-"], line));
    assert.deepEqual(offline && behaviourOf(offline), behaviourOf(live));
    assert.ok(!isStopped(live), JSON.stringify(live));
  });
}
