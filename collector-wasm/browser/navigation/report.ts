/** Sends a tab's views and its tie, as the `Journey` of `crates/wire`. */

import type { Settings } from "../contract.ts";
import { Refusal, post } from "../runtime/post.ts";
import { string, whole } from "../postcard.ts";
import { warnOnce } from "../shared.ts";
import { type Tab, changeTab } from "./tab.ts";

const FORMAT_VERSION = 1;
/** For this long, an assessment may still tie the tab that a token was made in. */
const TOKEN_LIFE_MS = 300_000;

/** A `Tie`. */
export const UNCHANGED = [0];
export const ENDED = [1];
export const claimed = (claim: string) => [2, ...string(claim)];

/** Never rejects. Views that did not arrive stay with the tab, and go with its next report. */
export async function report(
  { base, sitekey }: Settings,
  sent: Tab,
  tie: number[],
  consent: AbortSignal,
): Promise<void> {
  const views = sent.views.map(({ id, startedMs, view }) => [
    ...id,
    ...whole(Date.now() - startedMs),
    ...view,
  ]);
  const body = [FORMAT_VERSION, string(sitekey), sent.id, tie, whole(views.length), ...views];
  const settle = (tied: boolean, done: boolean) => {
    if (consent.aborted) return;
    const ids = done ? sent.views.map(({ id }) => id.join()) : [];
    changeTab((tab) => {
      if (tab.id.join() !== sent.id.join()) return {};
      const left = tab.views.filter(({ id }) => !ids.includes(id.join()));
      const hopeful = Date.now() - tab.askedMs < TOKEN_LIFE_MS;
      return { views: left, tie: tied ? "tied" : hopeful ? "asked" : "none" };
    });
  };
  try {
    const [version, tied] = await post(`${base}pages`, new Uint8Array(body.flat()), consent, true);
    if (version === FORMAT_VERSION) settle(!!tied, !!tied);
  } catch (error) {
    if (!(error instanceof Refusal && error.lasting)) return;
    warnOnce(error.message);
    // A view that is refused would take every later one with it.
    settle(false, error.code !== "bad_claim");
  }
}
