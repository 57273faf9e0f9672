/** A customer's site: pages, and a backend that keeps what forms post. */

import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { bundle } from "./bundle.ts";
import { type Listening, listen } from "./http.ts";
import { until } from "./process.ts";
import { Proxy } from "./proxy.ts";
import type { Assessment, Credentials, Scorer, VisitRecord } from "./scorer.ts";

/** Browsers in these tests resolve it to loopback, yet do not treat it as a secure context. */
export const INSECURE_HOST = "shop.test";

export const SIGNUP_FORM = `<form method="post" action="/signup" data-kinesic="signup">
  <p><input name="name"><p><input name="email" type="email">
  <p><input name="password" type="password" autocomplete="new-password"><p><button>Sign up</button>
</form>`;

export interface Submission {
  path: string;
  fields: URLSearchParams;
  /** Empty if there was none. */
  token: string;
}

export class Site {
  readonly submissions: Submission[] = [];
  url = "";
  /** What the backend answers to a post. With no content, a browser stays on the page. */
  reply: { status: number; body?: string; headers?: Record<string, string> } = { status: 204 };
  private readonly files = new Map<
    string,
    { body: string | Buffer; headers: Record<string, string> }
  >();
  private credentials: Credentials = { sitekey: "", secret: "" };
  private server?: Listening;

  /** Pages reach the scorer through `proxy`. */
  private constructor(
    readonly scorer: Scorer,
    readonly proxy: Proxy,
  ) {}

  static async start(scorer: Scorer, subPath = "", moreOrigins: string[] = []): Promise<Site> {
    const site = new Site(scorer, await Proxy.start(scorer.url, subPath));
    site.server = await listen(async ({ method, url = "", headers }, body, response) => {
      const [path = "", query = ""] = url.split("?");
      const file = site.files.get(path);
      if (method === "POST") {
        site.receive(path, await fieldsOf(body, headers["content-type"]));
        const { status, body: content, headers: more } = site.reply;
        return response.writeHead(status, { "content-type": "text/html", ...more }).end(content);
      }
      if (!file && query) site.receive(path, new URLSearchParams(query));
      if (!file) return response.writeHead(204).end();
      return response.writeHead(200, file.headers).end(file.body);
    });
    site.url = site.server.url;
    const origins = [site.url, site.url.replace("127.0.0.1", INSECURE_HOST), ...moreOrigins];
    site.credentials = await scorer.addSite(`site-${randomUUID()}`, origins);
    return site;
  }

  get sitekey(): string {
    return this.credentials.sitekey;
  }

  get secret(): string {
    return this.credentials.secret;
  }

  /** The script tag of the README. */
  tag(attributes = "async"): string {
    const { sitekey } = this.credentials;
    return `<script ${attributes} src="${this.proxy.url}/v1/kinesic.js" data-sitekey="${sitekey}"></script>`;
  }

  /** Serves a page, and returns its address. */
  page(html: string, headers: Record<string, string> = {}): string {
    const body = `<!doctype html><meta charset="utf-8"><title>Test</title>${html}`;
    return this.serve(body, { "content-type": "text/html", ...headers });
  }

  /** Serves a module of `support/page/`, and returns a tag that runs it. */
  script(name: string): string {
    const address = this.serve(bundle(new URL(`page/${name}.ts`, import.meta.url)), {
      "content-type": "text/javascript",
    });
    return `<script src="${address}"></script>`;
  }

  /** Serves a file of `node_modules/`, and returns a tag that runs it. */
  library(path: string): string {
    const text = readFileSync(`node_modules/${path}`, "utf8");
    return `<script src="${this.serve(text, { "content-type": "text/javascript" })}"></script>`;
  }

  /** Waits for a post, counting from 0. */
  submission(index = 0): Promise<Submission> {
    return until(`submission ${index}`, () => this.submissions[index]);
  }

  assess(token: string, facts: object = {}): Promise<Assessment> {
    return this.scorer.call(this.credentials, "/v1/assess", { token, ...facts });
  }

  applyPolicy(policy: string): Promise<void> {
    return this.scorer.applyPolicy(this.credentials, policy);
  }

  /** The records that an assessment was made from. */
  async records({ id }: Assessment): Promise<VisitRecord[]> {
    const path = `/v1/assessments/${id}`;
    return (await this.scorer.call<{ records: VisitRecord[] }>(this.credentials, path)).records;
  }

  close(): void {
    this.server?.close();
    this.proxy.close();
  }

  /** Serves a file, and returns its address. */
  serve(
    body: string | Buffer,
    headers: Record<string, string>,
    path = `/${this.files.size}`,
  ): string {
    this.files.set(path, { body, headers });
    return this.url + path;
  }

  private receive(path: string, fields: URLSearchParams): void {
    this.submissions.push({ path, fields, token: fields.get("kinesic-token") ?? "" });
  }
}

async function fieldsOf(body: Buffer, type = ""): Promise<URLSearchParams> {
  const text = body.toString();
  if (type.includes("json")) return new URLSearchParams(JSON.parse(text) as Record<string, string>);
  if (!type.startsWith("multipart")) return new URLSearchParams(text);
  const parts = await new Response(text, { headers: { "content-type": type } }).formData();
  const fields = new URLSearchParams();
  for (const [name, part] of parts) {
    fields.append(name, typeof part === "string" ? part : await part.text());
  }
  return fields;
}
