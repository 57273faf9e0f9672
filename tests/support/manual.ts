/** The manual's own examples, so that tests run what readers copy. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

/** The first code block of `docs/PAGE.md` that holds `marker`. */
export function example(page: string, marker: string): string {
  const blocks = readFileSync(`docs/${page}.md`, "utf8").matchAll(/^```\w*\n([^]*?)^```/gm);
  const found = [...blocks].map(([, code = ""]) => code).find((code) => code.includes(marker));
  assert.ok(found, `docs/${page}.md has no example with ${marker}`);
  return found;
}
