/** The real `kinesic` binary. */

import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { type Running, start, temporaryFolder, tolerateClosedInput, until } from "./process.ts";

export const BINARY = process.env.KINESIC_BIN ?? "target/debug/kinesic";

export interface Verdict {
  risk: number;
  decision: "allow" | "monitor" | "challenge" | "block";
  reasons: { code: string; family: string; message: string }[];
  families: Record<string, { evidence: number } | undefined>;
}

export interface Assessment extends Verdict {
  id: string;
  work: { accepted: boolean; error: string | null; puzzle: string | null; cost: number } | null;
  token: { valid: boolean; error: string | null; action: string | null };
}

/** An object whose one key is the record's kind. */
export type VisitRecord = Record<string, Record<string, unknown> | undefined>;

export interface Credentials {
  sitekey: string;
  secret: string;
}

/** Runs a command to its end, and returns what it printed. */
export async function kinesic(parameters: string[], input = ""): Promise<string> {
  const running = promisify(execFile)(BINARY, parameters, { maxBuffer: 1 << 28 });
  tolerateClosedInput(running.child);
  running.child.stdin?.end(input);
  return (await running).stdout;
}

export function jsonLines<T>(text: string): T[] {
  return text.split("\n").flatMap((line) => (line ? [JSON.parse(line) as T] : []));
}

export function isStopped({ decision }: Verdict): boolean {
  return decision === "challenge" || decision === "block";
}

/** The records of one kind, such as "fill". */
export function recordsOf(records: VisitRecord[], kind: string): Record<string, unknown>[] {
  return records.map((record) => record[kind]).filter((record) => record !== undefined);
}

export class Scorer {
  /** Holds the database. */
  readonly folder = temporaryFolder();
  url = "";
  private readonly database = ["--database", `sqlite://${join(this.folder.path, "kinesic.db")}`];
  private process?: Running;

  static async start(flags: string[] = []): Promise<Scorer> {
    const scorer = new Scorer();
    const serve = ["serve", "--listen", "127.0.0.1:0", "--log-level", "debug"];
    const running = (scorer.process = start(BINARY, [...serve, ...scorer.database, ...flags]));
    const address = await until("the scorer to listen", () => {
      if (running.child.exitCode !== null) throw new Error(running.output());
      return /127\.0\.0\.1:\d+/.exec(running.output())?.[0];
    });
    scorer.url = `http://${address}`;
    return scorer;
  }

  get logs(): string {
    return this.process?.output() ?? "";
  }

  async addSite(name: string, origins: string[], more: string[] = []): Promise<Credentials> {
    const flags = [...origins.flatMap((origin) => ["--origin", origin]), ...this.database];
    return JSON.parse(
      await kinesic(["site", "add", name, "--json", ...flags, ...more]),
    ) as Credentials;
  }

  async addUser(name: string, password: string, role: string): Promise<void> {
    await kinesic(["user", "add", name, "--role", role, ...this.database], password);
  }

  async applyPolicy({ sitekey }: Credentials, policy: string): Promise<void> {
    await kinesic(["policy", "apply", "-", "--site", sitekey, ...this.database], policy);
  }

  /** A backend's call: a POST if there is a body. */
  async call<T>({ secret }: Credentials, path: string, body?: object): Promise<T> {
    const response = await fetch(this.url + path, {
      headers: { authorization: `Bearer ${secret}`, "content-type": "application/json" },
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return (await response.json()) as T;
  }

  async close(): Promise<void> {
    await this.process?.stop("SIGKILL");
    await this.folder.remove();
  }
}
