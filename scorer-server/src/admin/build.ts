/** Bundles each file of `browser/` into `assets/dist/`, which is committed and embedded. */

import { fileURLToPath } from "node:url";
import { type BuildOptions, build } from "esbuild";

export const OPTIONS = {
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["browser/*.ts"],
  outdir: "assets/dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
} satisfies BuildOptions;

if (process.argv[1] === fileURLToPath(import.meta.url)) await build(OPTIONS);
