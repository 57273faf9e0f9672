/** The packed npm package in a Vite React app, with the component of docs/quickstart-react.md. */

import assert from "node:assert/strict";
import { extname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { type Rollup, build, createServer } from "vite";
import { freeAddress } from "../support/http.ts";
import { example } from "../support/manual.ts";
import { installPackage } from "../support/package.ts";
import { until } from "../support/process.ts";
import { type VisitRecord, recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM, Site } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

const BUDGET_GZIP_BYTES = 34_000;
const TYPES: Record<string, string> = { ".js": "text/javascript", ".wasm": "application/wasm" };

const app = await installPackage(["react", "react-dom", "@types/react", "@types/node"]);
after(app.remove);
const VITE = { root: app.path, logLevel: "error", esbuild: { jsx: "automatic" } } as const;

function writeApp({ proxy, sitekey }: Pick<Site, "sitekey"> & { proxy: { url: string } }): void {
  app.write({
    "signup.tsx": example("quickstart-react", "useKinesic")
      .replace("http://127.0.0.1:8080", proxy.url)
      .replace("SITEKEY", sitekey),
    "app.tsx": `import { StrictMode } from "react";
      import { Signup } from "./signup.tsx";
      const logIn = (body: FormData) => void fetch("/login", { method: "POST", body });
      export const app = <StrictMode>
        <Signup />
        <form action={logIn} data-kinesic="login"><input type="submit" /></form>
      </StrictMode>;`,
    "client.ts": `import { createRoot, hydrateRoot } from "react-dom/client";
      import { app } from "./app.tsx";
      const root = document.querySelector("main");
      root.firstChild ? hydrateRoot(root, app) : createRoot(root).render(app);`,
    "server.ts": `import { renderToString } from "react-dom/server";
      import { app } from "./app.tsx";
      console.log(renderToString(app));`,
    "index.html": `<main></main><script type="module" src="/client.ts"></script>`,
    "plain.ts": `import { load } from "kinesic"; load(${JSON.stringify({ url: proxy.url, sitekey })})`,
  });
}

/** Serves what Vite builds from `input`. Returns its tag, and each file by its path. */
async function serveBuild(site: Site, input: string) {
  const rollupOptions = { input: join(app.path, input) };
  const built = await build({ ...VITE, build: { write: false, rollupOptions } });
  const { output } = built as Rollup.RollupOutput;
  const files = new Map<string, Buffer>();
  for (const file of output) {
    const bytes = Buffer.from(file.type === "chunk" ? file.code : file.source);
    const headers = { "content-type": TYPES[extname(file.fileName)] ?? "" };
    files.set(site.serve(bytes, headers, `/${file.fileName}`), bytes);
  }
  return { tag: `<script type="module" src="/${output[0].fileName}"></script>`, files };
}

async function assertSignsUp({ page }: Stage, site: Site): Promise<void> {
  await until("a ticket", () => page.evaluate("window.kinesic?.tokenNow()"));
  await page.fill("[name=name]", "Ada");
  await page.click("button");
  await page.getByText("Welcome.").waitFor();
  await page.click("[type=submit]");
  const [signup, login] = [await site.submission(0), await site.submission(1)];
  assert.equal(signup.fields.get("name"), "Ada");
  assert.equal((await site.assess(signup.token, { action: "signup" })).token.error, null);
  const assessment = await site.assess(login.token, { action: "login" });
  assert.equal(assessment.token.error, null);
  assert.equal(recordsOf(await site.records(assessment), "click").length, 2);
  assert.deepEqual([site.submissions.length, site.proxy.to("/ticket").length], [2, 1]);
}

pageTest("it runs in StrictMode under Vite's development server", async (stage) => {
  const front = await freeAddress();
  const site = await Site.start(stage.site.scorer, "", [front]);
  writeApp(site);
  const server = await createServer({
    ...VITE,
    server: {
      host: "127.0.0.1",
      port: Number(new URL(front).port),
      proxy: { "^/(signup|login)$": site.url },
    },
  });
  try {
    await server.listen();
    await stage.page.goto(front);
    await assertSignsUp(stage, site);
    assert.equal((await stage.page.evaluate(() => kinesic.inspect())).ready, true);
  } finally {
    site.close();
    await server.close();
  }
});

pageTest("it renders on a server, and runs once that page is hydrated", async (stage) => {
  writeApp(stage.site);
  await build({ ...VITE, build: { ssr: "server.ts" } });
  const html = (await app.run("node", ["dist/server.js"])).trim();
  assert.match(html, /Sign up/);
  const { tag } = await serveBuild(stage.site, "client.ts");
  await stage.show(`<main>${html}</main>${tag}`);
  await assertSignsUp(stage, stage.site);
  assert.deepEqual(
    stage.site.proxy.exchanges.filter(({ method }) => method === "GET"),
    [],
  );
});

pageTest("bundled, it is within the budget, and falls back only when it must", async (stage) => {
  writeApp(stage.site);
  const { tag, files } = await serveBuild(stage.site, "plain.ts");
  const fetched: Buffer[] = [];
  stage.page.on("request", (request) => fetched.push(files.get(request.url()) ?? Buffer.of()));
  await stage.show(tag + SIGNUP_FORM);
  await stage.ready();
  let total = 0;
  for (const file of fetched.filter(({ length }) => length)) {
    total += gzipSync(file).length;
  }
  console.log(`The bundled package is ${total} bytes gzipped.`);
  assert.ok(total > 10_000 && total <= BUDGET_GZIP_BYTES, `${total} bytes`);

  await stage.show(tag + SIGNUP_FORM, { "content-security-policy": "script-src 'self'" });
  await stage.ready();
  await stage.page.fill("[name=name]", "Ada");
  await stage.page.click("button");
  await stage.valid((await stage.sentOnce()).token);
});

pageTest("bundled, it fetches the parts that only some pages need", async (stage) => {
  const { proxy, sitekey } = stage.site;
  const options = { url: proxy.url, sitekey, navigation: true, deviceKey: true };
  app.write({ "parts.ts": `import { load } from "kinesic"; load(${JSON.stringify(options)})` });
  const { tag } = await serveBuild(stage.site, "parts.ts");
  const signing = "<p data-kinesic-document>Terms</p><canvas data-kinesic-signature></canvas>";
  await stage.show(tag + signing + SIGNUP_FORM);
  await stage.ready();
  await stage.page.click("canvas");
  await until("the stroke", async () => {
    const { records } = await stage.page.evaluate(() => kinesic.inspect());
    return recordsOf(records as VisitRecord[], "signature_stroke").length;
  });
  const records = await stage.received();
  const counts = ["tab", "review", "signature_stroke"].map((it) => recordsOf(records, it).length);
  assert.deepEqual(counts, [1, 1, 1]);
  assert.ok(recordsOf(records, "environment")[0]?.deviceKey);
});

test("importing it touches no browser global and sets none", async () => {
  app.write({
    "import.js": `for (const name of ["window", "navigator", "self", "addEventListener"]) {
        Object.defineProperty(globalThis, name, { get() { throw new Error(name) } });
      }
      const before = Object.getOwnPropertyNames(globalThis).length;
      const { load } = await import("kinesic");
      const added = Object.getOwnPropertyNames(globalThis).length - before;
      const { Kinesic } = await import("kinesic/server");
      const { protect } = await import("kinesic/express");
      const token = await load({ url: "/", sitekey: "x" }).token();
      console.log(JSON.stringify([added, token, typeof Kinesic, typeof protect]));`,
  });
  const printed: unknown = JSON.parse(await app.run("node", ["import.js"]));
  assert.deepEqual(printed, [0, "", "function", "function"]);
});

test("its types fit the quick start, and catch a mistake in each entry", async () => {
  writeApp({ proxy: { url: "/" }, sitekey: "x" });
  const mistakes = [
    `(await import("kinesic")).load({ url: "/" })`,
    `(await import("kinesic/react")).useKinesic({ url: "/", sitekey: "x" }).token(5)`,
    `new (await import("kinesic/server")).Kinesic({ timeoutMs: "3" })`,
    `(await import("kinesic/express")).protect(5, { action: "signup" })`,
  ];
  const lines = mistakes.map((line) => `// @ts-expect-error\n${line};`);
  app.write({ "mistakes.ts": `export {};\n${lines.join("\n")}` });
  const flags = "--noEmit --strict --skipLibCheck --jsx react-jsx --module nodenext".split(" ");
  const tsc = resolve("node_modules/typescript/bin/tsc");
  assert.equal(await app.run("node", [tsc, ...flags, "signup.tsx", "mistakes.ts"]), "");
});
