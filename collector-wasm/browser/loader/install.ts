/** Joins the loader's parts. Nothing happens until `install` is called. */

import type { Kinesic } from "../contract.ts";
import { attempt } from "../shared.ts";
import { captureEvents } from "./events.ts";
import { countFilled, notePrefilled } from "./fields.ts";
import { guardForms } from "./forms.ts";
import { type LoadRuntime, openLink } from "./link.ts";
import { watchRoots } from "./roots.ts";
import { watchSecrets } from "./secrecy.ts";

export function install(load: LoadRuntime): Kinesic {
  const link = openLink(load);
  const token = (action: unknown, form?: HTMLFormElement) => {
    const name = typeof action === "string" && action ? action : "submit";
    return attempt(() => link.runtime()?.token(name, countFilled(form))) ?? "";
  };
  const guardFormsIn = guardForms(link, token);
  captureEvents(link.observe);
  watchRoots((root) => {
    guardFormsIn(root);
    watchSecrets(root);
    notePrefilled(root);
  });
  return {
    async token(action) {
      await link.wait();
      return token(action);
    },
    async inspect() {
      await link.wait();
      const runtime = link.runtime();
      return { ready: runtime?.ready() ?? false, records: runtime?.records() ?? [] };
    },
  };
}
