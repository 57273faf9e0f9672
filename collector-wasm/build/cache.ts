import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

type Part = Uint8Array | string;

export function digest(...parts: Part[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 12);
}

/** Keeps the result of a slow step in `folder` for as long as its inputs are the same. */
export async function cached(
  folder: string,
  inputs: Part[],
  make: () => Promise<Part>,
): Promise<Buffer> {
  const file = join(folder, `${digest(...inputs)}.cache`);
  if (!existsSync(file)) writeFileSync(file, await make());
  return readFileSync(file);
}
