/** The npm package as a customer gets it: packed, and installed outside the checkout. */

import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { temporaryFolder } from "./process.ts";

export interface App {
  path: string;
  write: (files: Record<string, string>) => void;
  /** Runs a program in the app's folder, and returns what it printed. */
  run: (program: string, parameters: string[]) => Promise<string>;
  remove: () => void;
}

/** `others` are linked from the checkout's own `node_modules`, at their locked versions. */
export async function installPackage(others: string[]): Promise<App> {
  const folder = temporaryFolder();
  const app: App = {
    ...folder,
    write(files) {
      for (const [name, text] of Object.entries(files)) {
        writeFileSync(withFolder(join(folder.path, name)), text);
      }
    },
    run: async (program, parameters) =>
      (await promisify(execFile)(program, parameters, { cwd: folder.path })).stdout,
  };
  await app.run("npm", ["pack", resolve("collector-wasm/npm")]);
  const [tarball = ""] = readdirSync(folder.path);
  app.write({ "package.json": JSON.stringify({ private: true, type: "module" }) });
  await app.run("npm", ["install", "--offline", "--no-audit", `./${tarball}`]);
  for (const name of others) {
    symlinkSync(resolve("node_modules", name), withFolder(join(app.path, "node_modules", name)));
  }
  return app;
}

function withFolder(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  return path;
}
