/** Runs the search in a worker or, where the page allows none, in short turns between its events. */

import { searcher } from "./search.ts";

const TURN_MS = 8;
const HASHES_PER_LOOK = 1000;

export interface Task {
  id: number[];
  below: number;
  count: number;
}

/** Never rejects. */
export async function findSolutions(task: Task, onFound: (count: number) => void) {
  const solutions: number[] = [];
  const add = (solution: number) => {
    onFound(solutions.push(solution));
    return solutions.length === task.count;
  };
  await inWorker(task, add).catch(() =>
    inTurns(task, add, (solutions[solutions.length - 1] ?? -1) + 1),
  );
  return solutions;
}

/** Takes a solution, and says whether it was the last. */
type Add = (solution: number) => boolean;

/** A worker's script must be of the page's own origin, which a blob is and the scorer is not. */
function inWorker(task: Task, add: Add): Promise<void> {
  return new Promise((resolve, reject) => {
    const source = `(${work.toString()})(${searcher.toString()},${JSON.stringify(task)})`;
    const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(address);
    const end = () => {
      worker.terminate();
      URL.revokeObjectURL(address);
    };
    worker.onmessage = ({ data }: MessageEvent<number>) => {
      if (!add(data)) return;
      end();
      resolve();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end();
      reject(new Error());
    };
  });
}

/** The worker's script. It runs as text, so it can use nothing from outside itself. */
function work(makeSearch: typeof searcher, { id, below, count }: Task): void {
  const search = makeSearch(id, below);
  for (let from = 0, found = 0; found < count;) {
    const solution = search(from, from + 10_000);
    from = solution < 0 ? from + 10_000 : solution + 1;
    if (solution < 0) continue;
    found++;
    postMessage(solution);
  }
}

async function inTurns({ id, below }: Task, add: Add, from: number): Promise<void> {
  const search = searcher(id, below);
  for (;;) {
    await nextTask();
    for (const endMs = performance.now() + TURN_MS; performance.now() < endMs;) {
      const solution = search(from, from + HASHES_PER_LOOK);
      if (solution >= 0 && add(solution)) return;
      from = solution < 0 ? from + HASHES_PER_LOOK : solution + 1;
    }
  }
}

/** Unlike a timer, this is not slowed in a hidden tab. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(0);
  });
}
