/** Bundles the demo's scripts into dist/. With `--check`, fails if those are out of date instead. */

import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const { outputFiles } = buildSync({
  entryPoints: ["signup", "account", "recorder"].map((name) => `demo-site/browser/${name}.ts`),
  outdir: "demo-site/dist",
  bundle: true,
  minify: true,
  target: ["chrome90", "firefox90", "safari15"],
  write: false,
});

for (const { path, contents } of outputFiles) {
  if (!process.argv.includes("--check")) writeFileSync(path, contents);
  else if (!readFileSync(path).equals(contents)) {
    console.error(`${path} is older than its sources: run \`cargo xtask bundle\` and commit it`);
    process.exitCode = 1;
  }
}
