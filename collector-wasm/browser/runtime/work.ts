/** Fetches the proof of work's code when a page first shows a puzzle. */

import { importPart } from "../assets.ts";
import { ignore } from "../shared.ts";
import type * as Work from "../work/index.ts";

const LOAD_PATIENCE_MS = 10_000;

/** `null` if it could not be had, and then tokens go without a proof. */
export let solver: typeof Work | null | undefined;

export function work(base: string, puzzle: string): Promise<void> | undefined {
  if (solver !== undefined) return solver?.wait(puzzle);
  return new Promise((resolve) => {
    setTimeout(resolve, LOAD_PATIENCE_MS);
    void importPart(base, "work")
      .then((loaded) => (solver = loaded), ignore)
      .then(resolve);
  }).then(() => (solver ??= null)?.wait(puzzle));
}
