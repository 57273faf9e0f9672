/**
 * The second half of `cargo xtask bundle`: shrinks the module, bundles the scripts, and compresses
 * all three. Takes the folder that wasm-bindgen wrote, and the folder to fill.
 */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** All that Safari 15 has beyond the first version of WebAssembly. wasm-opt refuses the rest. */
const WASM_FEATURES = ["bulk-memory", "mutable-globals", "nontrapping-float-to-int", "sign-ext"];
const BROWSERS = ["chrome90", "firefox90", "safari15"];

const [generated = "", dist = ""] = process.argv.slice(2);

const core = shrink(join(generated, "core_bg.wasm"));
const build = digest(core, bundle("runtime", "esm", ""));
publish("core.wasm", core);
publish("runtime.js", bundle("runtime", "esm", build));
publish("kinesic.js", bundle("loader", "iife", build));
writeFileSync(join(dist, "build-id"), build);
writeFileSync(join(dist, "bindings.d.ts"), bindingTypes());

/** wasm-opt is slow, so its result is kept for as long as its input is the same. */
function shrink(module: string): Buffer {
  const flags = [
    "--mvp-features",
    ...WASM_FEATURES.map((feature) => `--enable-${feature}`),
    ...["-Oz", "--converge", "--strip-debug", "--strip-producers", "--strip-target-features"],
  ];
  const shrunk = join(generated, `${digest(readFileSync(module), flags.join())}.wasm`);
  if (!existsSync(shrunk)) {
    const wasmOpt = "node_modules/binaryen/bin/wasm-opt";
    execFileSync(process.execPath, [wasmOpt, module, ...flags, "-o", shrunk], { stdio: "inherit" });
  }
  return readFileSync(shrunk);
}

function bundle(stage: string, format: "esm" | "iife", buildId: string): Buffer {
  const { outputFiles } = buildSync({
    entryPoints: [`collector-wasm/browser/${stage}/index.ts`],
    alias: { "#bindings": join(generated, "core_bg.js") },
    define: { KINESIC_BUILD: JSON.stringify(buildId) },
    bundle: true,
    minify: true,
    format,
    target: BROWSERS,
    write: false,
  });
  return Buffer.concat(outputFiles.map((file) => file.contents));
}

function bindingTypes(): string {
  const setWasm = "export function __wbg_set_wasm(exports: WebAssembly.Exports): void;\n";
  return readFileSync(join(generated, "core.d.ts"), "utf8") + setWasm;
}

function publish(name: string, bytes: Buffer): void {
  writeFileSync(join(dist, name), bytes);
  writeFileSync(join(dist, `${name}.gz`), gzipSync(bytes, { level: 9 }));
  writeFileSync(join(dist, `${name}.br`), brotliCompressSync(bytes));
}

function digest(...parts: (Buffer | string)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 12);
}
