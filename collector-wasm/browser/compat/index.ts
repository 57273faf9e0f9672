/** `compat.js`: the loader, under the names of reCAPTCHA, Turnstile and hCaptcha. */

import type { Kinesic } from "../contract.ts";
import { installFrom, ownTag } from "../loader/tag.ts";
import { attempt } from "../shared.ts";
import { type Vendor, createApi } from "./api.ts";
import { call, whenParsed } from "./page.ts";
import { Tokens } from "./tokens.ts";

const RECAPTCHA: Vendor = { marker: ".g-recaptcha", fields: ["g-recaptcha-response"] };
const TURNSTILE: Vendor = {
  marker: ".cf-turnstile",
  fields: ["cf-turnstile-response"],
  idPrefix: "cf-chl-widget-",
};
const HCAPTCHA: Vendor = {
  marker: ".h-captcha",
  fields: ["h-captcha-response", "g-recaptcha-response"],
  idPrefix: "h-",
};

const page = window as {
  turnstile?: { kinesic?: Kinesic };
  /** Where reCAPTCHA's documented snippet queues calls to `ready`. */
  ___grecaptcha_cfg?: { fns?: unknown[] };
};

attempt(() => {
  const tag = ownTag("script[src*='/v1/compat.js']");
  const query = new URL(tag.src).searchParams;
  start(tag, query.get("render"));
  whenParsed(() => {
    call(query.get("onload"));
  });
  for (const queued of page.___grecaptcha_cfg?.fns?.splice(0) ?? []) {
    whenParsed(() => {
      call(queued);
    });
  }
});

/** `render` is "explicit", "onload", or reCAPTCHA v3's sitekey. */
function start(tag: HTMLScriptElement, render: string | null): void {
  let settle: (sitekey: string) => void;
  const kinesic = installFrom(tag, new Promise((resolve) => (settle = resolve)));
  if (page.turnstile?.kinesic === kinesic) return;
  // The first one wins, so a key on the tag lets the vendor's stay in the markup.
  const offerSitekey = (sitekey: unknown) => {
    if (sitekey && typeof sitekey === "string") settle(sitekey);
  };
  offerSitekey(tag.dataset.sitekey);
  if (render !== "explicit" && render !== "onload") offerSitekey(render);

  const tokens = new Tokens(kinesic);
  const api = (vendor: Vendor) => createApi(vendor, tokens, offerSitekey, render !== "explicit");
  const grecaptcha = api(RECAPTCHA);
  Object.assign(window, {
    grecaptcha: { ...grecaptcha, enterprise: grecaptcha },
    turnstile: { ...api(TURNSTILE), kinesic },
    hcaptcha: api(HCAPTCHA),
  });
}
