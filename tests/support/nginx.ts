/** A real nginx on loopback, with all its files in a folder of its own. */

import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { start, temporaryFolder, until } from "./process.ts";

const TEMPORARY = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];

/** Returns the function that stops it. */
export async function startNginx(address: string, locations: string): Promise<() => Promise<void>> {
  const folder = temporaryFolder();
  // Started by root, its workers run as nobody.
  chmodSync(folder.path, 0o755);
  writeFileSync(
    join(folder.path, "nginx.conf"),
    `daemon off; pid nginx.pid; events {}
    http {
      access_log off;
      ${TEMPORARY.map((name) => `${name}_temp_path ${name};`).join(" ")}
      server { listen ${new URL(address).host}; ${locations} }
    }`,
  );
  const env = { ...process.env, PATH: `${process.env.PATH ?? ""}:/usr/sbin` };
  const flags = ["-e", "stderr", "-p", folder.path, "-c", "nginx.conf"];
  const nginx = start(process.env.NGINX ?? "nginx", flags, { env });
  await until("nginx to listen", () => {
    if (nginx.child.exitCode !== null) throw new Error(nginx.output());
    return fetch(address).catch(() => undefined);
  });
  return () => nginx.stop().finally(folder.remove);
}
