/** Runs a quick start's code as the manual prints it. */

import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { listen } from "../support/http.ts";
import { type Running, TIMEOUT_MS, until } from "../support/process.ts";
import { browser, scorer } from "./rig.ts";

/** A block's file name follows its language. */
export function appendBlocks(manual: string, folder: string): void {
  const blocks = readFileSync(manual, "utf8").matchAll(/^```\w+ (\S+)\n(.*?)^```$/gms);
  for (const [, file = "", code = ""] of blocks) appendFileSync(join(folder, file), `\n${code}`);
}

/** A driven browser signs up: a test site lets it in, and a real one hands its form back. */
export async function signUp(serve: (env: NodeJS.ProcessEnv) => Running): Promise<void> {
  const email = "o'neil@example.com";
  for (const flags of [["--always", "allow"], []]) {
    const free = await listen(() => undefined);
    free.close();
    const PORT = new URL(free.url).port;
    const site = await scorer.addSite(`app-${PORT}`, [free.url], flags);
    const keys = { KINESIC_SITEKEY: site.sitekey, KINESIC_SECRET: site.secret };
    const app = serve({ ...process.env, PORT, KINESIC_URL: scorer.url, ...keys });
    const page = await browser.newPage();
    page.setDefaultTimeout(TIMEOUT_MS);
    try {
      await until("the app", () => {
        assert.equal(app.child.exitCode, null, app.output());
        return fetch(free.url).catch(() => undefined);
      });
      await page.goto(free.url);
      await until("a ticket", () => page.evaluate("window.kinesic?.token('ready')"));
      await page.getByLabel("Email").fill(email);
      await page.getByRole("button").click();
      const answer = await page.getByText(/Welcome|once more/).textContent();
      if (flags.length) assert.equal(answer, "Welcome. The decision was allow.");
      else assert.equal(await page.getByLabel("Email").inputValue(), email);
      assert.doesNotMatch(app.output(), /unavailable/);
    } finally {
      await page.close();
      await app.stop();
    }
  }
}
