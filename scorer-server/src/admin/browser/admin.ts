/** Comforts for every page. Each page works without them. */

import { enhanceEditor } from "./parts/editor.ts";
import { offerReplay } from "./parts/replay.ts";

const POLL_MS = 3000;
const COPIED_MS = 1500;

function all<T extends HTMLElement = HTMLElement>(selector: string): T[] {
  return [...document.querySelectorAll<T>(selector)];
}

function offerCopy(button: HTMLElement): void {
  const [label, text] = [button.firstElementChild, button.previousElementSibling];
  if (!label || !text || !isSecureContext) return;
  button.hidden = false;
  button.addEventListener("click", () => {
    navigator.clipboard.writeText(text.textContent).then(
      () => {
        label.textContent = "Copied";
        setTimeout(() => (label.textContent = "Copy"), COPIED_MS);
      },
      () => getSelection()?.selectAllChildren(text),
    );
  });
}

/** Replaces an element with its newer self, for as long as that asks to be polled. */
async function poll(element: HTMLElement): Promise<void> {
  while (element.dataset.poll !== undefined) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if (document.hidden) continue;
    const response = await fetch(element.dataset.poll).catch(() => undefined);
    if (!response?.ok) continue;
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.getElementById(element.id);
    if (fresh?.dataset.poll === undefined) delete element.dataset.poll;
    if (fresh && fresh.textContent !== element.textContent) {
      element.replaceChildren(...fresh.childNodes);
    }
  }
}

function closeMenus(except?: EventTarget | null): void {
  for (const menu of all<HTMLDetailsElement>(".menu[open]")) {
    if (except instanceof Node && menu.contains(except)) continue;
    if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
    menu.open = false;
  }
}

function moveAmongRows(step: number): void {
  const links = all("a.whole");
  const at = links.findIndex((link) => link === document.activeElement);
  links[Math.max(at + step, 0)]?.focus();
}

for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    closeMenus(target);
  });
}
document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
  if (key === "Escape") closeMenus();
  const isTyping = target instanceof Element && target.matches("input, textarea, select");
  if (isTyping || ctrlKey || metaKey || altKey) return;
  if (key === "j" || key === "k") moveAmongRows(key === "j" ? 1 : -1);
});

all("[data-copy]").forEach(offerCopy);
all(".editor").forEach(enhanceEditor);
all(".trail").forEach(offerReplay);
for (const element of all("[data-poll]")) void poll(element);
for (const warning of all("[data-if-insecure]")) warning.hidden = isSecureContext;
// Only the browser knows the address and the prefix that a proxy gives the scorer.
for (const address of all("[data-scorer]")) {
  address.textContent = new URL("../..", import.meta.url).href.replace(/\/$/, "");
}
// On a phone the navigation and the tabs scroll sideways.
for (const link of all("nav > [aria-current]")) {
  link.parentElement?.scrollTo({ left: link.offsetLeft - innerWidth / 3 });
}
