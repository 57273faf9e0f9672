/** The page's half of the trace player. */

import type { Fill, Target } from "../player/layout.ts";

const form = document.forms[0] as HTMLFormElement;
const targets = JSON.parse(form.dataset.targets ?? "") as Target[];
let layer = 0;

function placeNextTarget(): void {
  const [id, [x, y, width, height] = []] = targets.shift() ?? [""];
  const style = `position: fixed; z-index: ${++layer}; margin: 0; left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
  document.getElementById(id)?.setAttribute("style", style);
}

function scheduleFills(): void {
  for (const [id, afterMs] of JSON.parse(form.dataset.fills ?? "") as Fill[]) {
    const field = document.getElementById(id) as HTMLInputElement;
    setTimeout(() => {
      field.focus();
      field.value = "filled";
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }, afterMs);
  }
}

function refuse(event: Event): void {
  event.preventDefault();
}

async function perform(): Promise<void> {
  while (!(await kinesic.token("ready")) || !document.hasFocus()) {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  addEventListener("pointermove", scheduleFills, { once: true });
  const cue = document.querySelector("meta[name=cue]") as HTMLMetaElement;
  await fetch(cue.content, { mode: "no-cors" });
  form.requestSubmit();
}

placeNextTarget();
addEventListener("pointerup", placeNextTarget);
addEventListener("contextmenu", refuse);
addEventListener("dragstart", refuse);
addEventListener("keydown", (event) => {
  // Enter would submit early, and Tab from the button would leave the page.
  const leaves = event.key === "Tab" && event.target instanceof HTMLButtonElement;
  if (event.key === "Enter" || leaves) refuse(event);
  // A trace may type with no press or Tab first, as on a page whose first field takes the focus.
  if (event.key.length === 1 && event.target === document.body)
    form.querySelector("input")?.focus();
});
addEventListener("load", () => void perform());
