/** Follows a tab across pages and routes. Fetched only where the site asks for that. */

import type { Settings } from "../contract.ts";
import { listen, scrollerOf } from "../measures.ts";
import { wrap } from "../loader/roots.ts";
import { PAGE_VIEW } from "../runtime/place.ts";
import { attempt } from "../shared.ts";
import { ENDED, UNCHANGED, claimed, report } from "./report.ts";
import { changeTab, forgetTab, holdView, newTab, noteAsking, readTab } from "./tab.ts";
import { type Reached, View, arrival } from "./views.ts";

const TAB = 13;
/** Routes that change in quick succession share a request. */
const REPORT_DELAY_MS = 1000;

export interface Navigation {
  /** For a token: the view in progress, and the tab that its assessment may tie to an account. */
  records: () => number[][];
  noteAccount: () => void;
}

let withdrawals = 0;

export function follow(settings: Settings, consent: AbortSignal): Navigation {
  // Time before consent is no part of a view.
  const late = withdrawals || settings.consent === "required";
  let view = new View(arrival(), late ? undefined : 0);
  let timer: number | undefined;

  function send(tie = UNCHANGED): void {
    clearTimeout(timer);
    timer = undefined;
    if (consent.aborted) return;
    const tab = readTab();
    const due = tie !== UNCHANGED || tab.views.length > 0;
    if (due && tab.tie !== "none") void report(settings, tab, tie, consent);
  }

  function endView(next: Reached): void {
    holdView(view.encode(), performance.now() - view.startMs);
    view = new View(next);
  }

  function noteRoute(reached: Reached): void {
    if (location.pathname === view.pathname) return;
    endView(reached);
    timer ??= window.setTimeout(() => {
      attempt(send);
    }, REPORT_DELAY_MS);
  }

  function noteAccount(): void {
    const { account } = settings;
    if (account) {
      noteAsking();
      send(claimed(account));
    } else if (readTab().tie !== "none") {
      // A new id unties the tab even if the scorer never hears of it.
      send(ENDED);
      changeTab(({ tie, views }) => ({ ...newTab(), views: tie === "tied" ? [] : views }));
    }
  }

  const on = (type: string, handle: (event: Event) => void) => {
    listen(type, handle, consent);
  };
  on("scroll", ({ target, timeStamp }) => {
    const scroller = scrollerOf(target);
    if (scroller) view.noteScroll(scroller, timeStamp);
  });
  on("visibilitychange", () => {
    view.noteVisibility();
  });
  for (const type of ["pointerdown", "keydown"])
    on(type, () => {
      view.look();
    });
  on("popstate", () => {
    noteRoute("back_forward");
  });
  on("pagehide", () => {
    view.look();
    endView("back_forward");
    send();
    // No reply will come, and the next page would send them all again.
    changeTab(({ tie }) => (tie === "tied" ? { views: [] } : {}));
  });
  on("pageshow", (event) => {
    if ((event as PageTransitionEvent).persisted) view = new View("back_forward");
  });
  afterHistory(
    "pushState",
    () => {
      noteRoute("route");
    },
    consent,
  );
  afterHistory(
    "replaceState",
    () => {
      view.noteAddress();
    },
    consent,
  );
  consent.addEventListener("abort", () => {
    withdrawals++;
    forgetTab();
  });

  view.look();
  // A page out of the browser's history says who was signed in then.
  const outdated = arrival() === "back_forward" && settings.account !== null;
  if (settings.account === undefined || outdated) send();
  else noteAccount();
  return {
    noteAccount,
    records() {
      view.look();
      const { id } = noteAsking();
      return [
        [PAGE_VIEW, ...view.encode()],
        [TAB, ...id],
      ];
    },
  };
}

/** Browsers have no event for these, short of the Navigation API that older ones lack. */
function afterHistory(
  name: "pushState" | "replaceState",
  note: () => void,
  consent: AbortSignal,
): void {
  wrap(History.prototype, name, (change, self) => {
    const result = change(self);
    if (!consent.aborted) attempt(note);
    return result;
  });
}
