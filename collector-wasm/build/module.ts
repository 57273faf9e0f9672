/** Shrinks one of wasm-bindgen's modules, and fits its glue to the result. */

import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { cached } from "./cache.ts";

/** All that Safari 15 has beyond the first version of WebAssembly. wasm-opt refuses the rest. */
const FEATURES = ["bulk-memory", "mutable-globals", "nontrapping-float-to-int", "sign-ext"];
/** Chosen for the size after gzip, which inlining of long functions makes worse. */
const FLAGS = [
  ["--mvp-features", ...FEATURES.map((feature) => `--enable-${feature}`)],
  ["--traps-never-happen", "--closed-world", "--zero-filled-memory", "--low-memory-unused"],
  ["--remove-exports=__wbindgen_realloc", "--remove-exports=__abort*", "--remove-exports=__inst*"],
  ["--one-caller-inline-max-function-size=60"],
  ["-Oz", "--flatten", "--rereloop", "-Oz", "--gufa", "-Oz"],
  ["--reorder-functions-by-name"],
  ["--strip-debug", "--strip-producers", "--strip-target-features"],
  ["--minify-imports-and-exports-and-modules"],
].flat();

/** Edits that leave parts of the glue unused. One that no longer matches costs only bytes. */
const SHORTCUTS = [
  // Strings are copied in the plain way, with no `realloc` and no `encodeInto`.
  ["if (realloc === undefined)", "if (true)"],
  [", wasm.__wbindgen_realloc", ""],
  ["if (!('encodeInto' in cachedTextEncoder))", "if (false)"],
] as const;

export interface Module {
  name: string;
  wasm: Buffer;
  /** The path of an ES module that exports the bindings, `imports` and `attach`. */
  glue: string;
}

export async function prepareModule(generated: string, name: string): Promise<Module> {
  const input = join(generated, `${name}_bg.wasm`);
  const result = await cached(generated, [readFileSync(input), FLAGS.join()], () => shrink(input));
  const { wasm, renamed } = JSON.parse(result.toString()) as { wasm: string; renamed: string };
  const glue = join(generated, `${name}_glue.js`);
  writeFileSync(glue, fitGlue(readFileSync(join(generated, `${name}_bg.js`), "utf8"), renamed));
  return { name, wasm: Buffer.from(wasm, "base64"), glue };
}

async function shrink(input: string): Promise<string> {
  const output = `${input}.shrunk`;
  const command = ["node_modules/binaryen/bin/wasm-opt", input, ...FLAGS, "-o", output];
  const { stdout } = await promisify(execFile)(process.execPath, command);
  return JSON.stringify({ wasm: readFileSync(output, "base64"), renamed: stdout });
}

/** `renamed` is wasm-opt's table of the short names that it gave imports and exports. */
function fitGlue(glue: string, renamed: string): string {
  const table = JSON.parse(renamed) as { imports: string[][]; exports: [string, string][] };
  const shortNames = new Map(table.exports);
  const imports = table.imports.map(([, long, short]) => `${short ?? ""}: ${long ?? ""}`);
  const plainer = SHORTCUTS.reduce((text, [from, to]) => text.replaceAll(from, to), glue);
  const fitted = plainer.replace(/\bwasm\.(\w+)/g, (_, long: string) => {
    const short = shortNames.get(long);
    if (!short) throw new Error(`the glue uses ${long}, which the module does not export`);
    return `wasm.${short}`;
  });
  return `${fitted}
export const imports = { a: { ${imports.join(", ")} } };
export { __wbg_set_wasm as attach };
`;
}
