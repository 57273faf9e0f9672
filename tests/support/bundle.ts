/** Scripts for test pages. */

import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** Building blocks the process, which may be playing a trace in real time. */
const built = new Map<string, string>();

export function bundle(module: URL, alias: Record<string, string> = {}): string {
  const path = fileURLToPath(module);
  const build = () => buildSync({ entryPoints: [path], alias, bundle: true, write: false });
  const script = built.get(path) ?? build().outputFiles[0]?.text ?? "";
  built.set(path, script);
  return script;
}
