/**
 * Plays a trace through the operating system into a Chromium that has no debugger.
 *
 * Moves, presses and keys keep the trace's timing. The page lays its fields under the trace's
 * presses, makes its untrusted inputs as a password manager would, and submits when the trace ends.
 * Other events (pastes, scrolls, touches) are not played.
 */

import { setTimeout as sleep } from "node:timers/promises";
import { listen } from "../http.ts";
import { until } from "../process.ts";
import type { Site } from "../site.ts";
import type { Trace } from "../trace.ts";
import { commandsOf } from "./commands.ts";
import { Desktop } from "./desktop.ts";
import { layOut } from "./layout.ts";

/** For the browser to take the last events from the X server. */
const SETTLE_MS = 300;

export interface Played {
  token: string;
  /** The events as the page saw them, noted without the collector. */
  seen: Trace;
  /** All that the form posted. */
  fields: URLSearchParams;
}

/** Opens the page, and returns what acts on it once it is ready. */
export type Driver = (
  desktop: Desktop,
  address: string,
  trace: Trace,
) => Promise<() => Promise<void>>;

export const xdotool: Driver = (desktop, address, { events }) => {
  const commands = commandsOf(events);
  desktop.open(address);
  return Promise.resolve(() => desktop.perform(commands));
};

/** Another `driver` may act on the same page, and `extra` is added to its HTML. */
export async function play(
  site: Site,
  trace: Trace,
  driver = xdotool,
  extra = "",
): Promise<Played> {
  const { html, screen, pointer } = layOut(trace.events);
  const cue = await listenForCue();
  const desktop = await Desktop.start(screen);
  try {
    await desktop.run("mousemove", ...pointer.map(String));
    const stage = `${html}<meta name="cue" content="${cue.url}">${site.script("player")}`;
    const address = site.page(site.script("recorder") + site.tag() + stage + extra);
    const act = await driver(desktop, address, trace);
    await until("the page", cue.asked);
    await act();
    await sleep(SETTLE_MS);
    const submitted = site.submission(site.submissions.length);
    cue.give();
    const { token, fields } = await submitted;
    const events = JSON.parse(fields.get("events") ?? "") as Trace["events"];
    return { token, seen: { id: trace.id, events }, fields };
  } finally {
    cue.close();
    await desktop.close();
  }
}

/** The page asks when it is ready, and is answered when it should submit. */
async function listenForCue() {
  let answer: (() => unknown) | undefined;
  const server = await listen((_request, _body, response) => (answer = () => response.end()));
  return { ...server, asked: () => answer, give: () => answer?.() };
}
