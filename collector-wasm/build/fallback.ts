/** Translates the core to JavaScript, for pages where WebAssembly is missing or forbidden. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cached } from "./cache.ts";
import { FEATURE_FLAGS, binaryen } from "./module.ts";

/** That pass can make an unaligned store of a short copy, which wasm2js then cannot translate. */
const OPTIMIZE = ["-O1", "--skip-pass=optimize-instructions"];
const SATURATING_CAST = /\((i32|i64)\.trunc_sat_(f32|f64)_([su])\b/g;

/** The path of an ES module whose default export takes the core's imports and returns its exports. */
export async function translate(generated: string, wasm: Buffer): Promise<string> {
  const script = await cached(
    generated,
    [wasm, readFileSync(new URL(import.meta.url))],
    async () => {
      const file = join(generated, "fallback.wasm");
      const [text, output] = [`${file}.wat`, `${file}.js`];
      writeFileSync(file, wasm);
      await binaryen("wasm-dis", [file, "-o", text]);
      writeFileSync(text, clampCasts(readFileSync(text, "utf8")));
      await binaryen("wasm2js", [
        text,
        "--emscripten",
        ...OPTIMIZE,
        ...FEATURE_FLAGS,
        "-o",
        output,
      ]);
      return `export default ${readFileSync(output, "utf8")}`;
    },
  );
  const path = join(generated, "translated.js");
  writeFileSync(path, script);
  return path;
}

/** Rust's `as` saturates, but wasm2js lets a float that is out of range wrap around. */
function clampCasts(text: string): string {
  const functions = new Set<string>();
  const calling = text.replace(SATURATING_CAST, (_, to: string, from: string, sign: string) => {
    const name = `$clamp_${to}_${from}_${sign}`;
    const bits = Number(to.slice(1)) - (sign === "s" ? 1 : 0);
    // The greatest float that is in range.
    const max = 2 ** bits - Math.max(1, 2 ** (bits - 53));
    const min = sign === "s" ? -(2 ** bits) : 0;
    const value = from === "f32" ? "(f64.promote_f32 (local.get 0))" : "(local.get 0)";
    const clamped = `(f64.min (f64.max ${value} (f64.const ${min})) (f64.const ${max}))`;
    const cast = `(${to}.trunc_sat_f64_${sign} ${clamped})`;
    functions.add(`(func ${name} (param ${from}) (result ${to}) ${cast})`);
    return `(call ${name}`;
  });
  return calling.replace(/\)\s*$/, () => `${[...functions].join("\n")})`);
}
