/**
 * The second half of `cargo xtask bundle`: optimises the modules, bundles the scripts, and compresses
 * them all. Takes the folder that wasm-bindgen wrote, and the folder to fill.
 */

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { gzipAsync } from "@gfx/zopfli";
import { cached, digest } from "./cache.ts";
import { translate } from "./fallback.ts";
import { optimise } from "./module.ts";
import { bundleScript } from "./script.ts";

const MODULES = ["core", "inspector"];
/** wasm-bindgen leaves out of its types the call that gives the glue its module. */
const ATTACH_TYPE = "export function __wbg_set_wasm(exports: WebAssembly.Exports): void;\n";
const FALLBACK_TYPES =
  "export default function (imports: WebAssembly.Imports): WebAssembly.Exports;";

const [generated = "", dist = ""] = process.argv.slice(2);
const glueOf = (name: string) => join(generated, `${name}_bg.js`);
const [core, inspector] = await Promise.all([
  optimise(generated, "core"),
  optimise(generated, "inspector"),
]);
const alias = {
  "#core": glueOf("core"),
  "#inspector": glueOf("inspector"),
  "#translated": await translate(generated, core),
};
const fallback = await bundleScript("fallback", "esm", alias, "");

// A build is named for its files, and its scripts hold that name.
const build = digest(...Object.values(await files("")));
for (const [name, bytes] of Object.entries(await files(build))) await publish(name, bytes);
writeFileSync(join(dist, "build-id"), build);
for (const name of MODULES) {
  const types = readFileSync(join(generated, `${name}.d.ts`), "utf8");
  writeFileSync(join(dist, `${name}.d.ts`), types + ATTACH_TYPE);
  // The npm package is built from these.
  copyFileSync(glueOf(name), join(dist, `${name}.glue.js`));
}
for (const name of ["fallback", "translated"]) {
  writeFileSync(join(dist, `${name}.d.ts`), FALLBACK_TYPES);
}

async function files(buildId: string): Promise<Record<string, Buffer>> {
  const script = (folder: string, format: "esm" | "iife" = "esm") =>
    bundleScript(folder, format, alias, buildId);
  return {
    "core.wasm": core,
    "inspector.wasm": inspector,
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

async function publish(name: string, bytes: Buffer): Promise<void> {
  const gzip = await cached(generated, [bytes, "gzip"], () =>
    gzipAsync(bytes, { numiterations: 15 }),
  );
  writeFileSync(join(dist, name), bytes);
  writeFileSync(join(dist, `${name}.gz`), gzip);
  writeFileSync(join(dist, `${name}.br`), brotliCompressSync(bytes));
}
