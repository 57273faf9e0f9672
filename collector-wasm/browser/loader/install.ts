/** Joins the loader's parts. Nothing happens until `install` is called. */

import type { Kinesic, Settings } from "../contract.ts";
import { attempt } from "../shared.ts";
import { captureEvents } from "./events.ts";
import { guardForms } from "./forms.ts";
import { type LoadRuntime, openLink } from "./link.ts";
import { listen, watchRoots } from "./roots.ts";
import { watchSecrets } from "./secrecy.ts";
import { waitForWork } from "./work.ts";

interface Page {
  kinesic?: Kinesic;
}

/** Sets `window.kinesic`, unless the page has its collector already, and returns it. */
export function install(settings: Settings, load: LoadRuntime): Kinesic {
  // Only one that still listens counts: `document.write` keeps globals but drops listeners.
  // Vue pages often keep an event bus in `window.Event`.
  if (!dispatchEvent(new UIEvent("kinesic", { cancelable: true })))
    return (window as Page).kinesic as Kinesic;
  listen(
    window,
    "kinesic",
    (event) => {
      event.preventDefault();
    },
    false,
  );
  const link = openLink(load);
  if (settings.consent !== "required") link.consent(true);
  const prefilled = new WeakSet<Element>();
  const token = (action: unknown, form?: HTMLFormElement, puzzle?: string | null) =>
    attempt(() => link.runtime()?.token(action, form, prefilled, puzzle)) ?? "";
  const guardFormsIn = guardForms(link, token);
  captureEvents(link.observe);
  watchRoots((root) => {
    guardFormsIn(root);
    watchSecrets(root);
    for (const field of root.querySelectorAll<HTMLInputElement>("input,textarea")) {
      if (field.value !== field.defaultValue) prefilled.add(field);
    }
  });
  return ((window as Page).kinesic = {
    consent: link.consent,
    account(claim) {
      settings.account = claim;
      link.runtime()?.account?.();
    },
    tokenNow: (action) => token(action),
    async token(action, options) {
      await waitForWork(link, options?.work);
      return token(action, undefined, options?.work);
    },
    async inspect() {
      await link.wait();
      const runtime = link.runtime();
      return { ready: !!runtime?.ready(), records: (await runtime?.records()) ?? [] };
    },
  });
}
