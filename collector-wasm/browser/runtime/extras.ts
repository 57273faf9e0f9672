/** Adds the page's path to each token, and fetches the parts that only some pages need. */

import { importPart } from "../assets.ts";
import type { Context, Settings } from "../contract.ts";
import type { Navigation } from "../navigation/index.ts";
import { attempt, ignore } from "../shared.ts";
import type { Signing } from "../signing/index.ts";
import { DOCUMENT, PAD, marked } from "./marks.ts";
import { PAGE_VIEW, encodedPath, stay } from "./place.ts";
import { isOn } from "./text.ts";

/** A busy page is searched at most this often. */
const SEARCH_EVERY_MS = 250;

/** Takes a `Record` in postcard. One that is in progress is only for the token being made. */
export type Keep = (record: number[], inProgress?: boolean) => void;

export interface Extras {
  /** Resolves when a token would say which tab this is, if the site follows tabs. */
  started: () => Promise<void> | undefined;
  /** Sees every event. True for those of a signature, which are not to be measured as pointing. */
  takes: (event: Event, context: Context) => boolean;
  /** Keeps what is in progress. */
  lend: () => void;
  noteAccount: () => void;
}

export function openExtras(settings: Settings, keep: Keep, consent: AbortSignal): Extras {
  let navigation: Navigation | undefined;
  let signing: Signing | undefined;
  let following: Promise<void> | undefined;
  let fetching: Promise<void> | undefined;
  let pad: Element | undefined;
  let { pathname } = location;
  let sinceMs = 0;

  const follow = () =>
    (following ??= importPart(settings.base, "navigation")
      .then((part) => {
        if (!consent.aborted) navigation = part.follow(settings, consent);
      })
      .catch(ignore));

  const withSigning = (use: (signing: Signing) => void) => {
    const run = () => {
      if (signing && !consent.aborted) use(signing);
    };
    fetching ??= importPart(settings.base, "signing").then((part) => {
      signing = part.watch(keep, consent);
    });
    if (signing) attempt(run);
    else fetching.then(run).catch(ignore);
  };

  const search = () => {
    if (consent.aborted) return;
    if (document.querySelector(`${DOCUMENT},${PAD}`))
      withSigning((it) => {
        it.search();
      });
    changes.observe(document, { subtree: true, childList: true, attributes: true });
  };
  const changes = new MutationObserver(() => {
    changes.disconnect();
    setTimeout(search, SEARCH_EVERY_MS);
  });

  const notePath = (nowMs: number) => {
    const earlier = pathname;
    ({ pathname } = location);
    if (pathname !== earlier) sinceMs = nowMs;
  };

  const started = () =>
    isOn(settings.navigation) || settings.account !== undefined ? follow() : undefined;

  // Masked now, so that a submit finds it ready.
  setTimeout(attempt, 0, encodedPath, pathname);
  void started();
  search();
  return {
    started,
    noteAccount() {
      if (navigation) attempt(navigation.noteAccount);
      else void follow();
    },
    takes(event, { path = event.composedPath() }) {
      const { type, buttons, timeStamp } = event as PointerEvent;
      notePath(timeStamp);
      const pointing = /^(pointer|click)/.test(type);
      // A stroke may leave its pad.
      const drawnOn = pointing ? (pad ?? marked(path, PAD)) : undefined;
      if (pointing) pad = buttons ? drawnOn : undefined;
      if (drawnOn || marked(path, DOCUMENT)) {
        withSigning((it) => {
          it.observe(event, path, drawnOn);
        });
      }
      return !!drawnOn;
    },
    lend() {
      const nowMs = performance.now();
      notePath(nowMs);
      attempt(() => signing?.lend());
      attempt(() => {
        const unmeasured = () =>
          [PAGE_VIEW].concat(stay(sinceMs, nowMs - sinceMs, encodedPath(pathname)), 0, 0, 0);
        for (const record of navigation ? navigation.records() : [unmeasured()]) keep(record, true);
      });
    },
  };
}
