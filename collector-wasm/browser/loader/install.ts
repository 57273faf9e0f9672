/** Joins the loader's parts. Nothing happens until `install` is called. */

import type { Kinesic } from "../contract.ts";
import { attempt } from "../shared.ts";
import { captureEvents } from "./events.ts";
import { guardForms } from "./forms.ts";
import { type LoadRuntime, openLink } from "./link.ts";
import { watchRoots } from "./roots.ts";
import { watchSecrets } from "./secrecy.ts";
import { waitForWork } from "./work.ts";

export function install(load: LoadRuntime): Kinesic {
  const link = openLink(load);
  const prefilled = new WeakSet<Element>();
  const token = (action: unknown, form?: HTMLFormElement, puzzle?: string | null) => {
    const name = typeof action === "string" && action ? action : "submit";
    return attempt(() => link.runtime()?.token(name, form, prefilled, puzzle)) ?? "";
  };
  const guardFormsIn = guardForms(link, token);
  captureEvents(link.observe);
  watchRoots((root) => {
    guardFormsIn(root);
    watchSecrets(root);
    for (const field of root.querySelectorAll<HTMLInputElement>("input,textarea")) {
      if (field.value !== field.defaultValue) prefilled.add(field);
    }
  });
  return {
    async token(action, options) {
      await waitForWork(link, options?.work);
      return token(action, undefined, options?.work);
    },
    async inspect() {
      await link.wait();
      const runtime = link.runtime();
      return { ready: runtime?.ready() ?? false, records: (await runtime?.records()) ?? [] };
    },
  };
}
