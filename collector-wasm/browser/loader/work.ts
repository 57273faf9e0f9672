/** A challenged visitor's next token waits for its proof of work. */

import type { Link } from "./link.ts";

/** As `link.wait`, and then until `puzzle`, if there is one, is solved or given up. */
export function waitForWork(link: Link, puzzle?: string | null): Promise<void> | undefined {
  const work = () => (puzzle ? link.runtime()?.work?.(puzzle) : undefined);
  return link.wait()?.then(work) ?? work();
}
