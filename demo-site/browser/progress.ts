/** Shows the proof of work on the page of a second try. */

import { find } from "./dom.ts";

export function followWork(): void {
  document.addEventListener("kinesic:work", (event) => {
    const { progress } = (event as CustomEvent<{ progress: number }>).detail;
    find("#work progress", HTMLProgressElement).value = progress;
    if (progress === 1) find("#work [role=status]", HTMLElement).textContent = "Check complete.";
  });
}
