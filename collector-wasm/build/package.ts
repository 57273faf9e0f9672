/** Fills `npm/dist` from the sources and the committed bundle, so it needs no Rust. */

import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { type Plugin, build } from "esbuild";
import ts from "typescript";
import { BROWSERS } from "./script.ts";

const BUNDLE = "collector-wasm/dist";
const PACKAGE = "collector-wasm/npm";
const OUT = `${PACKAGE}/dist`;
const FOR_BROWSERS = {
  index: "collector-wasm/browser/npm/index.ts",
  react: "collector-wasm/browser/npm/react.ts",
};
const FOR_SERVERS = {
  server: "clients/node/src/index.ts",
  express: "clients/node/src/express.ts",
};

const ownAssets: Plugin = {
  name: "own-assets",
  setup(bundler) {
    bundler.onResolve({ filter: /\/assets\.ts$/ }, ({ resolveDir }) => {
      const name = basename(resolveDir) === "inspector" ? "inspector-assets" : "assets";
      return { path: resolve(`collector-wasm/browser/npm/${name}.ts`) };
    });
    // As built for the script tag: sharing code with the entry would make every page's share larger.
    bundler.onResolve({ filter: /^\.\.\/(navigation|signing)\/index\.ts$/ }, ({ path }) => ({
      path: resolve(BUNDLE, `${basename(dirname(path))}.js`),
    }));
  },
};

rmSync(OUT, { recursive: true, force: true });
const shared = { bundle: true, splitting: true, format: "esm", outdir: OUT } as const;
await build({
  ...shared,
  entryPoints: FOR_BROWSERS,
  target: BROWSERS,
  external: ["react"],
  minifySyntax: true,
  plugins: [ownAssets],
  alias: {
    "#core": `./${BUNDLE}/core.glue.js`,
    "#inspector": `./${BUNDLE}/inspector.glue.js`,
    "#fallback": `./${BUNDLE}/fallback.js`,
  },
  define: { KINESIC_BUILD: JSON.stringify(readFileSync(`${BUNDLE}/build-id`, "utf8")) },
});
await build({ ...shared, entryPoints: FOR_SERVERS, platform: "node", target: "node20" });
writeFileSync(`${OUT}/react.js`, `"use client";\n${readFileSync(`${OUT}/react.js`, "utf8")}`);
for (const name of ["core.wasm", "inspector.wasm"]) {
  copyFileSync(`${BUNDLE}/${name}`, `${OUT}/${name}`);
}
copyFileSync("LICENSE", `${PACKAGE}/LICENSE`);
writeTypes(Object.values({ ...FOR_BROWSERS, ...FOR_SERVERS }));

function writeTypes(entries: string[]): void {
  const options: ts.CompilerOptions = {
    declaration: true,
    emitDeclarationOnly: true,
    // The lint checks them.
    noCheck: true,
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    types: ["node"],
    rootDir: ".",
    outDir: `${OUT}/types`,
  };
  const { emitSkipped } = ts.createProgram(entries, options).emit(undefined, (path, text) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(/(from "\.[^"]*)\.ts"/g, '$1.js"'));
  });
  if (emitSkipped) throw new Error("the package's types could not be written");
}
