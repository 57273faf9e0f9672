/** Child processes and waiting. */

import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Generous, as only a failing test waits this long. */
export const TIMEOUT_MS = Number(process.env.KINESIC_TEST_TIMEOUT_MS ?? 60_000);

const children = new Set<ChildProcess>();
process.once("exit", () => {
  for (const child of children) child.kill();
});

export interface Running {
  child: ChildProcess;
  /** All that it has printed, on either stream. */
  output: () => string;
  stop: (signal?: NodeJS.Signals) => Promise<void>;
}

export function start(program: string, parameters: string[], options: SpawnOptions = {}): Running {
  const child = spawn(program, parameters, options);
  tolerateClosedInput(child);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (chunk: Buffer) => (output += chunk.toString()));
  }
  children.add(child);
  const exited = once(child, "exit").finally(() => children.delete(child));
  return {
    child,
    output: () => output,
    async stop(signal) {
      child.kill(signal);
      await exited;
    },
  };
}

/** A program may exit before its input is written. Its exit status says whether that was a fault. */
export function tolerateClosedInput(child: ChildProcess): void {
  child.stdin?.on("error", () => undefined);
}

/** Polls until `look` finds something, and returns that. */
export async function until<T>(
  what: string,
  look: () => T | Promise<T>,
): Promise<Exclude<T, false | undefined | null>> {
  const deadline = Date.now() + TIMEOUT_MS;
  while (Date.now() < deadline) {
    const found = await look();
    if (found) return found as Exclude<T, false | undefined | null>;
    await sleep(25);
  }
  throw new Error(`timed out waiting for ${what}`);
}

export function temporaryFolder(): { path: string; remove: () => Promise<void> } {
  const path = mkdtempSync(join(tmpdir(), "kinesic-test-"));
  return {
    path,
    // A browser's helpers go on writing for a moment, and only this form looks again for new files.
    remove: () => rm(path, { recursive: true, force: true, maxRetries: 10 }),
  };
}
