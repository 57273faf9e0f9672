/** A running `kinesic demo`, and a page on it. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import axe from "axe-core";
import type { Browser, Page } from "playwright-core";
import { launchPlaywright } from "./chromium.ts";
import { TIMEOUT_MS, start, temporaryFolder, until } from "./process.ts";
import { BINARY } from "./scorer.ts";

let shared: ReturnType<typeof startDemo> | undefined;
let browser: Promise<Browser> | undefined;

after(async () => {
  await (await browser)?.close();
  await (await shared)?.stop();
});

export async function startDemo() {
  const folder = temporaryFolder();
  const running = start(BINARY, ["demo"], { env: { ...process.env, TMPDIR: folder.path } });
  let printed = "";
  running.child.stdout?.on("data", (chunk: Buffer) => (printed += chunk.toString()));
  const url = await until("the demo's address", () => {
    if (running.child.exitCode !== null) throw new Error(running.output());
    return printed.endsWith("\n") && printed.trim();
  });
  return {
    url,
    folder: folder.path,
    login: () =>
      until("the login link", () => /http\S+\/admin\/link\S+/.exec(running.output())?.[0]),
    async stop() {
      await running.stop("SIGINT");
      const leftovers = readdirSync(folder.path);
      await folder.remove();
      return { status: running.child.exitCode, printed, leftovers };
    },
  };
}

/** Opens the signup page. Any error in the console fails the test, a breach of the CSP too. */
export function demoTest(name: string, run: (page: Page, url: string) => Promise<void>): void {
  test(name, async () => {
    const { url } = await (shared ??= startDemo());
    const page = await (await (browser ??= launchPlaywright())).newPage();
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message)).setDefaultTimeout(TIMEOUT_MS);
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    try {
      await page.goto(url);
      await run(page, url);
      assert.deepEqual(errors, []);
    } finally {
      await page.close();
    }
  });
}

/** Narrow and dark, then wide and light: axe finds nothing, and nothing overflows. */
export async function assertAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [320, "dark"],
    [1280, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    // Preloading fetches the style sheets, which the page's CSP forbids.
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ preload: false })");
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join()}`),
      [],
    );
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
  }
}
