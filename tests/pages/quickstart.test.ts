/** docs/quickstart-html.md, as it is written. */

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { example } from "../support/manual.ts";
import type { Assessment } from "../support/scorer.ts";
import { pageTest } from "../support/stage.ts";

pageTest("the quick start's page posts a token that its backend call accepts", async (stage) => {
  const { site, page } = stage;
  const ours = (marker: string) =>
    example("quickstart-html", marker).replace("http://127.0.0.1:8080", site.scorer.url);
  await stage.show(ours("<form").replace("SITEKEY", site.sitekey));
  await stage.ready();
  await page.getByLabel("Name").fill("Ada");
  await page.click("button");
  const { token } = await stage.sentOnce();
  const call = ours("curl").replace("SECRET", site.secret).replace("TOKEN", token);
  const { stdout } = await promisify(execFile)("sh", ["-c", call]);
  const assessment = JSON.parse(stdout) as Assessment;
  assert.deepEqual([assessment.token.valid, assessment.token.action], [true, "signup"]);
});
