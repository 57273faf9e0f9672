/** schemathesis against `/openapi.json`. `cargo xtask fuzz api` makes the run long and random. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { resolve } from "node:path";
import { test } from "node:test";
import { start } from "../support/process.ts";
import { Scorer } from "../support/scorer.ts";

const SCHEMATHESIS = resolve(
  process.env.KINESIC_SCHEMATHESIS ?? "target/python/schemathesis/bin/schemathesis",
);
const SECONDS = process.env.KINESIC_FUZZ_SECONDS;
const EFFORT = SECONDS ? ["--max-time", SECONDS] : ["--seed", "1", "--max-examples", "10"];

test("generated requests get the replies that the OpenAPI document promises", async (t) => {
  const scorer = await Scorer.start();
  t.after(() => scorer.close());
  const { secret } = await scorer.addSite("shop", ["https://shop.example"]);
  const settings = ["--no-color", "--config-file", resolve("tests/api/schemathesis.toml")];
  const run = start(SCHEMATHESIS, [...settings, "run", `${scorer.url}/openapi.json`, ...EFFORT], {
    cwd: scorer.folder.path,
    env: { ...process.env, KINESIC_SECRET: secret, NO_PROXY: "127.0.0.1" },
  });
  await once(run.child, "close");
  assert.equal(run.child.exitCode, 0, run.output());
  assert.doesNotMatch(scorer.logs, /panicked/);
  t.diagnostic(/\d+ generated.*/.exec(run.output())?.[0] ?? assert.fail(run.output()));
});
