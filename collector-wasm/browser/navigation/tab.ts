/** What a tab remembers from page to page. Where storage is forbidden, it lasts for one page. */

import { TAB_KEY, attempt } from "../shared.ts";

const FORMAT = 1;
const MAX_VIEWS = 24;

export interface PastView {
  id: number[];
  /** By the page's date. */
  startedMs: number;
  /** A `PageView` in postcard. */
  view: number[];
}

export interface Tab {
  format: typeof FORMAT;
  id: number[];
  /** `asked` once a token or a claim may have tied it. Until then nothing is sent. */
  tie: "none" | "asked" | "tied";
  /** When that last was, by the page's date. */
  askedMs: number;
  /** Those that no account has yet. */
  views: PastView[];
}

let unstored: Tab | undefined;

/** Read each time: a page that comes back from the back-forward cache has missed others' changes. */
export function readTab(): Tab {
  const stored = attempt(() => JSON.parse(sessionStorage.getItem(TAB_KEY) ?? "") as Tab | null);
  return stored?.format === FORMAT ? stored : (unstored ?? writeTab(newTab()));
}

export function changeTab(change: (tab: Tab) => Partial<Tab>): Tab {
  const tab = readTab();
  return writeTab({ ...tab, ...change(tab) });
}

export function newTab(): Tab {
  return { format: FORMAT, id: random(16), tie: "none", askedMs: 0, views: [] };
}

export function noteAsking(): Tab {
  return changeTab(({ tie }) => ({ tie: tie === "none" ? "asked" : tie, askedMs: Date.now() }));
}

export function holdView(view: number[], ageMs: number): void {
  const past = { id: random(8), startedMs: Date.now() - ageMs, view };
  changeTab(({ views }) => ({ views: [...views, past].slice(-MAX_VIEWS) }));
}

/** The loader clears the storage. */
export function forgetTab(): void {
  unstored = undefined;
}

function writeTab(tab: Tab): Tab {
  try {
    sessionStorage.setItem(TAB_KEY, JSON.stringify(tab));
    unstored = undefined;
  } catch {
    attempt(() => {
      sessionStorage.removeItem(TAB_KEY);
    });
    unstored = tab;
  }
  return tab;
}

function random(bytes: number): number[] {
  return [...crypto.getRandomValues(new Uint8Array(bytes))];
}
