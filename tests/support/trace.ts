/** Traces, as docs/traces.md describes them, and where the tests get them. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { jsonLines, kinesic } from "./scorer.ts";

export type Box = [x: number, y: number, width: number, height: number];

export interface TraceEvent {
  t: number;
  type: string;
  x?: number;
  y?: number;
  button?: number;
  box?: Box;
  key?: string;
  code?: string;
  repeat?: boolean;
  field?: string;
  fieldType?: string;
  [property: string]: unknown;
}

export interface Trace {
  id: string;
  person?: string;
  events: TraceEvent[];
}

export interface Cast {
  /** What the traces are, for the names of tests. */
  source: string;
  traces: Trace[];
}

export async function generate(family: string, count: number, seed: number): Promise<Trace[]> {
  const flags = ["--family", family, "--count", `${count}`, "--seed", `${seed}`];
  return jsonLines(await kinesic(["gym", ...flags]));
}

/** The last fills of the first people of KMT if `KINESIC_CORPUS` is set; otherwise generated. */
export async function people(count: number): Promise<Cast> {
  const corpus = process.env.KINESIC_CORPUS;
  if (!corpus) {
    const source = "generated person-like trace (KINESIC_CORPUS is not set, so KMT is skipped)";
    return { source, traces: await generate("person-like", count, 1) };
  }
  const traces = [];
  for (const file of readdirSync(join(corpus, "kmt")).sort().slice(0, count)) {
    const fills = jsonLines<Trace>(await kinesic(["import", "kmt", join(corpus, "kmt", file)]));
    traces.push(...fills.filter(({ id }) => id.includes("owner")).slice(-1));
  }
  return { source: "KMT recording", traces };
}
