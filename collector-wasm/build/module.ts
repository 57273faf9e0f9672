/** Optimises one of wasm-bindgen's modules. Its glue is used as it was generated. */

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { cached } from "./cache.ts";

/** All that Safari 15 has beyond the first version of WebAssembly. wasm-opt refuses the rest. */
const FEATURES = ["bulk-memory", "mutable-globals", "nontrapping-float-to-int", "sign-ext"];
export const FEATURE_FLAGS = ["--mvp-features", ...FEATURES.map((name) => `--enable-${name}`)];
const REWRITE = ["--flatten", "--rereloop", "-Oz"];
/** Chosen for the size after gzip, which inlining of long functions makes worse. */
const FLAGS = [
  FEATURE_FLAGS,
  ["--traps-never-happen", "--closed-world", "--zero-filled-memory", "--low-memory-unused"],
  ["--one-caller-inline-max-function-size=60", "--skip-pass=code-folding"],
  ["-Oz", ...REWRITE, "--gufa", "-Oz", ...REWRITE, ...REWRITE, "-Oz"],
  ["--reorder-functions-by-name"],
  ["--strip-debug", "--strip-producers", "--strip-target-features"],
].flat();

export function optimise(generated: string, name: string): Promise<Buffer> {
  const input = join(generated, `${name}_bg.wasm`);
  return cached(generated, [readFileSync(input), FLAGS.join()], async () => {
    const output = `${input}.optimised`;
    await binaryen("wasm-opt", [input, ...FLAGS, "-o", output]);
    return readFileSync(output);
  });
}

/** Runs one of Binaryen's tools. */
export async function binaryen(tool: string, parameters: string[]): Promise<void> {
  await promisify(execFile)(process.execPath, [`node_modules/binaryen/bin/${tool}`, ...parameters]);
}
