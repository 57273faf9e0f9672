/**
 * Plays a trace through the operating system into a Chromium that has no debugger.
 *
 * Moves, presses and keys keep the trace's timing. The page lays its fields under the trace's
 * presses, and submits when the trace ends. Other events (pastes, scrolls, touches) are not played.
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
}

export async function play(site: Site, trace: Trace): Promise<Played> {
  const commands = commandsOf(trace.events);
  const { html, screen, pointer } = layOut(trace.events);
  const cue = await listenForCue();
  const desktop = await Desktop.start(screen);
  try {
    await desktop.run(`mousemove ${pointer.join(" ")}`);
    const stage = `${html}<meta name="cue" content="${cue.url}">${site.script("player")}`;
    desktop.open(site.page(site.script("recorder") + site.tag() + stage));
    await until("the page", cue.asked);
    await desktop.perform(commands);
    await sleep(SETTLE_MS);
    const submitted = site.submission(site.submissions.length);
    cue.give();
    const { token, fields } = await submitted;
    const events = JSON.parse(fields.get("events") ?? "") as Trace["events"];
    return { token, seen: { id: trace.id, events } };
  } finally {
    await desktop.close();
    cue.close();
  }
}

/** The page asks when it is ready, and is answered when it should submit. */
async function listenForCue() {
  let answer: (() => unknown) | undefined;
  const server = await listen((_request, _body, response) => (answer = () => response.end()));
  return { ...server, asked: () => answer, give: () => answer?.() };
}
