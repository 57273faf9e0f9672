/** The proof of work, fetched only for a visitor who was challenged. `crates/wire` has its format. */

import { base64Url } from "../runtime/text.ts";
import { attempt } from "../shared.ts";
import { type Task, findSolutions } from "./threads.ts";

const SOLUTIONS = 16;
/** Then the form is sent without a proof, and the work goes on for a later try. */
const PATIENCE_MS = 60_000;
/** After a wait in vain, the submit that follows it does not wait too. */
const EXCUSED_MS = 5000;

interface Job {
  /** `undefined` once the work has ended. */
  running?: Promise<void>;
  proof?: string;
  excusedUntil?: number;
}

const jobs = new Map<string, Job>();

/** Starts on the puzzle. Resolves when a token should be made; `undefined` if that is so already. */
export function wait(puzzle: string): Promise<void> | undefined {
  const job = jobs.get(puzzle) ?? start(puzzle);
  const { running, excusedUntil = 0 } = job;
  if (!running || performance.now() < excusedUntil) return undefined;
  return new Promise<void>((resolve) => {
    setTimeout(resolve, PATIENCE_MS);
    void running.then(resolve);
  }).then(() => {
    job.excusedUntil = performance.now() + EXCUSED_MS;
  });
}

/** What to add to a token. */
export function proof(puzzle: string): string | undefined {
  return jobs.get(puzzle)?.proof;
}

function start(puzzle: string): Job {
  const job: Job = {};
  jobs.set(puzzle, job);
  const task = attempt(() => read(puzzle));
  if (!task) {
    console.warn("Kinesic: this is not the `work.puzzle` of an assessment:", puzzle);
    return job;
  }
  report(0);
  job.running = findSolutions(task, report).then((solutions) => {
    const answer = new DataView(new ArrayBuffer(4 * SOLUTIONS));
    for (const [index, solution] of solutions.entries()) answer.setUint32(4 * index, solution);
    job.proof = `.${puzzle.trim()}.${base64Url(new Uint8Array(answer.buffer))}`;
    job.running = undefined;
  });
  return job;
}

/** Throws for text that no scorer wrote, which could otherwise keep a device busy for hours. */
function read(puzzle: string): Task {
  const text = atob(puzzle.replace(/-/g, "+").replace(/_/g, "/"));
  const bytes = new DataView(Uint8Array.from(text, (char) => char.charCodeAt(0)).buffer);
  const cost = bytes.getUint32(18);
  if (bytes.getUint8(0) !== 1 || text.length > 128 || cost > 2 ** 27) throw new RangeError();
  const id = [2, 6, 10, 14].map((at) => bytes.getInt32(at));
  return { id, below: (SOLUTIONS * 2 ** 32) / cost, count: SOLUTIONS };
}

function report(found: number): void {
  const detail = { progress: found / SOLUTIONS };
  document.dispatchEvent(new CustomEvent("kinesic:work", { detail }));
}
