/** Bundles and minifies one folder of `browser/`. */

import { buildSync } from "esbuild";
import { minify } from "terser";

export const BROWSERS = ["chrome91", "firefox90", "safari15"];
/** Otherwise Chrome compiles each function at its first call, and many are first called by a submit. */
const COMPILE_AT_ONCE = "//# allFunctionsCalledOnLoad";

export async function bundleScript(
  folder: string,
  format: "esm" | "iife",
  alias: Record<string, string>,
  buildId: string,
): Promise<Buffer> {
  const { outputFiles } = buildSync({
    entryPoints: [`collector-wasm/browser/${folder}/index.ts`],
    alias,
    define: { KINESIC_BUILD: JSON.stringify(buildId) },
    bundle: true,
    minifySyntax: true,
    // The project's own would add a "use strict" that nothing relies on.
    tsconfigRaw: {},
    format,
    target: BROWSERS,
    write: false,
  });
  // Terser's output is a twentieth smaller than esbuild's own.
  const { code = "" } = await minify(outputFiles.map((file) => file.text).join(""), {
    ecma: 2020,
    module: format === "esm",
    format: { wrap_func_args: false, preamble: COMPILE_AT_ONCE },
    compress: { passes: 3, unsafe_arrows: true, pure_getters: true, negate_iife: false },
  });
  return Buffer.from(code);
}
