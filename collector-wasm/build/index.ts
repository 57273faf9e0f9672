/**
 * The second half of `cargo xtask bundle`: shrinks the modules, bundles the scripts, and compresses
 * them all. Takes the folder that wasm-bindgen wrote, and the folder to fill.
 */

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { gzipAsync } from "@gfx/zopfli";
import { cached, digest } from "./cache.ts";
import { translate } from "./fallback.ts";
import { prepareModule } from "./module.ts";
import { bundleScript } from "./script.ts";

const FALLBACK_TYPES =
  "export default function (imports: WebAssembly.Imports): WebAssembly.Exports;";

const [generated = "", dist = ""] = process.argv.slice(2);
const modules = await Promise.all([
  prepareModule(generated, "core"),
  prepareModule(generated, "inspector"),
]);
const fallback = await translate(generated, modules[0].wasm);

// A build is named for its files, and its scripts hold that name.
const build = digest(...Object.values(await files("")));
for (const [name, bytes] of Object.entries(await files(build))) await publish(name, bytes);
writeFileSync(join(dist, "build-id"), build);
for (const { name, glue } of modules) {
  writeFileSync(join(dist, `${name}.d.ts`), bindingTypes(name));
  // The npm package is built from these.
  copyFileSync(glue, join(dist, `${name}.glue.js`));
}
writeFileSync(join(dist, "fallback.d.ts"), FALLBACK_TYPES);

async function files(buildId: string): Promise<Record<string, Buffer>> {
  const script = (folder: string, format: "esm" | "iife" = "esm") =>
    bundleScript(folder, format, modules, buildId);
  return {
    ...Object.fromEntries(modules.map(({ name, wasm }) => [`${name}.wasm`, wasm])),
    "kinesic.js": await script("loader", "iife"),
    "compat.js": await script("compat", "iife"),
    "fallback.js": fallback,
    "runtime.js": await script("runtime"),
    "device.js": await script("device"),
    "navigation.js": await script("navigation"),
    "signing.js": await script("signing"),
    "work.js": await script("work"),
    "inspector.js": await script("inspector"),
  };
}

function bindingTypes(name: string): string {
  const added = `export const imports: WebAssembly.Imports;
export function attach(exports: WebAssembly.Exports): void;
`;
  return readFileSync(join(generated, `${name}.d.ts`), "utf8") + added;
}

async function publish(name: string, bytes: Buffer): Promise<void> {
  const gzip = await cached(generated, [bytes, "gzip"], () =>
    gzipAsync(bytes, { numiterations: 40 }),
  );
  writeFileSync(join(dist, name), bytes);
  writeFileSync(join(dist, `${name}.gz`), gzip);
  writeFileSync(join(dist, `${name}.br`), brotliCompressSync(bytes));
}
