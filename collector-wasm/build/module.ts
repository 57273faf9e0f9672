/** Shrinks one of wasm-bindgen's modules, and fits its glue to the result. */

import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { cached } from "./cache.ts";
import { nameInOrder } from "./order.ts";

/** All that Safari 15 has beyond the first version of WebAssembly. wasm-opt refuses the rest. */
const FEATURES = ["bulk-memory", "mutable-globals", "nontrapping-float-to-int", "sign-ext"];
export const FEATURE_FLAGS = ["--mvp-features", ...FEATURES.map((name) => `--enable-${name}`)];
const REWRITE = ["--flatten", "--rereloop", "-Oz"];
/** Chosen for the size after gzip, which inlining of long functions makes worse. */
const FLAGS = [
  FEATURE_FLAGS,
  ["--traps-never-happen", "--closed-world", "--zero-filled-memory", "--low-memory-unused"],
  ["--remove-exports=__wbindgen_realloc", "--remove-exports=__abort*", "--remove-exports=__inst*"],
  ["--one-caller-inline-max-function-size=60", "--skip-pass=code-folding"],
  ["-Oz", ...REWRITE, "--gufa", "-Oz", ...REWRITE, ...REWRITE, "-Oz"],
  ["--reorder-functions-by-name"],
  ["--strip-debug", "--strip-producers", "--strip-target-features"],
  ["--minify-imports-and-exports-and-modules"],
].flat();
const REORDER_FLAGS = [
  FEATURE_FLAGS,
  ["--reorder-functions-by-name", "--strip-debug"],
  ["--generate-stack-ir", "--optimize-stack-ir", "--shrink-level=2"],
].flat();

/** Edits that leave parts of the glue unused. One that no longer matches costs only bytes. */
const SHORTCUTS = [
  // Strings are copied in the plain way, with no `realloc` and no `encodeInto`.
  bodyOf("passStringToWasm0", "return passArray8ToWasm0(cachedTextEncoder.encode(arg), malloc);"),
  [", wasm.__wbindgen_realloc", ""],
  ["if (!('encodeInto' in cachedTextEncoder))", "if (false)"],
  // Views are made afresh, so nothing need notice that the memory grew.
  bodyOf("getDataViewMemory0", "return new DataView(wasm.memory.buffer);"),
  bodyOf("getUint8ArrayMemory0", "return new Uint8Array(wasm.memory.buffer);"),
  // Out of memory, the module is lost anyway.
  [/ catch \(e\) \{\n( +if \(ptr.*\n)+ +throw e;\n +\}/g, " finally {}"],
  // Objects are lent only for a call, and calls do not nest.
  [/if \(stack_pointer == 1\) throw .*/g, ""],
] as const;

/** The core hands over no text but the names of properties, which are ASCII. */
const CORE_SHORTCUTS = [
  bodyOf(
    "getStringFromWasm0",
    "return String.fromCharCode.apply(null, getArrayU8FromWasm0(ptr, len));",
  ),
  [/^let cachedTextDecoder = .*\ncachedTextDecoder.decode\(\);/gm, ""],
  // Its numbers are addresses and lengths, far below 2^31.
  [/ >>> 0\b| [*/] 1\b| \+ 4 \* 0\b/g, ""],
  [/^ +ptr = ptr;\n/gm, ""],
  // A call turns its arguments into numbers by itself.
  [/(?<=const val\d = )\+/g, ""],
  // The stack is the first 64 kB and grows down, so results can be left at its far end.
  [/wasm\.__wbindgen_add_to_stack_pointer\(-?16\)/g, "1024"],
  [/new Array\(1024\)\.fill\(undefined\);\nheap\.push.*/g, "[];"],
  ["heap_next = heap.length;", "heap_next = 0;"],
] as const;

function bodyOf(name: string, body: string): [RegExp, string] {
  return [new RegExp(`^(function ${name}\\(.*\\{)[^]*?^\\}`, "gm"), `$1 ${body} }`];
}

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
  const shortcuts = [...SHORTCUTS, ...(name === "core" ? CORE_SHORTCUTS : [])];
  const plainer = shortcuts.reduce(
    (text, [from, to]) => text.replaceAll(from, to),
    readFileSync(join(generated, `${name}_bg.js`), "utf8"),
  );
  writeFileSync(glue, fitGlue(plainer, renamed));
  const shrunk = Buffer.from(wasm, "base64");
  // The search is slow, and only the core has a budget.
  return { name, wasm: name === "core" ? await reorder(generated, shrunk) : shrunk, glue };
}

function reorder(generated: string, wasm: Buffer): Promise<Buffer> {
  const recipe = readFileSync(new URL("order.ts", import.meta.url));
  return cached(generated, [wasm, recipe, REORDER_FLAGS.join()], async () => {
    const file = join(generated, "ordered.wasm");
    writeFileSync(file, nameInOrder(wasm));
    await binaryen("wasm-opt", [file, ...REORDER_FLAGS, "-o", file]);
    return readFileSync(file);
  });
}

async function shrink(input: string): Promise<string> {
  const output = `${input}.shrunk`;
  const renamed = await binaryen("wasm-opt", [input, ...FLAGS, "-o", output]);
  return JSON.stringify({ wasm: readFileSync(output, "base64"), renamed });
}

/** Runs one of Binaryen's tools, and returns what it printed. */
export async function binaryen(tool: string, parameters: string[]): Promise<string> {
  const command = [`node_modules/binaryen/bin/${tool}`, ...parameters];
  return (await promisify(execFile)(process.execPath, command)).stdout;
}

/** `renamed` is wasm-opt's table of the short names that it gave imports and exports. */
function fitGlue(glue: string, renamed: string): string {
  const table = JSON.parse(renamed) as { imports: string[][]; exports: [string, string][] };
  const shortNames = new Map(table.exports);
  const imports = table.imports.map(([, long, short]) => `${short ?? ""}: ${long ?? ""}`);
  const fitted = glue.replace(/\bwasm\.(\w+)/g, (_, long: string) => {
    const short = shortNames.get(long);
    if (!short) throw new Error(`the glue uses ${long}, which the module does not export`);
    return `wasm.${short}`;
  });
  return `${fitted}
export const imports = { a: { ${imports.join(", ")} } };
export { __wbg_set_wasm as attach };
`;
}
