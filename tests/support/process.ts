/** Child processes and waiting. */

import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Generous, as only a failing test waits this long. */
export const TIMEOUT_MS = Number(process.env.KINESIC_TEST_TIMEOUT_MS ?? 60_000);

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
  const kill = () => child.kill();
  process.once("exit", kill);
  const exited = once(child, "exit").finally(() => process.off("exit", kill));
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

export function temporaryFolder(): { path: string; remove: () => void } {
  const path = mkdtempSync(join(tmpdir(), "kinesic-test-"));
  return {
    path,
    remove() {
      rmSync(path, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
