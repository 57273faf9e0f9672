/** The signup page's own script. Kinesic needs none of it. */

import { FIELD_EVENTS, find, isTextField } from "./dom.ts";
import { followWork } from "./progress.ts";
import { fillByScript } from "./scripted.ts";

// Kinesic numbers fields as events first reach them, from the moment that its script has run.
const order = new Set<string>();
for (const type of FIELD_EVENTS) addEventListener(type, noteField, true);

followWork();

if (location.pathname === "/scripted") {
  // Otherwise going back from the result would run the script again.
  history.replaceState(null, "", "/");
  addEventListener("load", () => void fillByScript());
}

function noteField({ target }: Event): void {
  if (!("kinesic" in window) || !isTextField(target)) return;
  order.add(target.name);
  find("[name=order]", HTMLInputElement).value = [...order].join();
}
