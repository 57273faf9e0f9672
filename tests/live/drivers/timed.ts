/** Plays a plan through the mouse and keyboard calls that Playwright and Puppeteer have in common. */

import { setTimeout as sleep } from "node:timers/promises";
import type { KeyInput } from "puppeteer-core";
import type { Trace, TraceEvent } from "../../support/trace.ts";

interface Devices {
  mouse: Record<"down" | "up", () => Promise<void>> & {
    move: (x: number, y: number) => Promise<void>;
  };
  keyboard: Record<"down" | "up", (key: KeyInput) => Promise<void>>;
}

export async function playTimed(page: Devices, { events }: Pick<Trace, "events">): Promise<void> {
  const originMs = performance.now() - (events[0]?.t ?? 0);
  const waitMs = ({ t }: TraceEvent) => originMs + t - performance.now();
  for (const [index, event] of events.entries()) {
    // A move takes a frame to be acknowledged. Sending every one would fall behind, and catching up
    // would then squeeze out the pause before a click, and give the bot away unfairly.
    const next = events[index + 1];
    if (event.type === "pointermove" && next?.type === "pointermove" && waitMs(next) <= 0) continue;
    if (waitMs(event) >= 1) await sleep(waitMs(event));
    await send(page, event);
  }
}

async function send({ mouse, keyboard }: Devices, { type, x = 0, y = 0, key }: TraceEvent) {
  if (type === "pointermove") await mouse.move(x, y);
  if (type === "pointerdown") await mouse.down();
  if (type === "pointerup") await mouse.up();
  if (type === "keydown") await keyboard.down(key as KeyInput);
  if (type === "keyup") await keyboard.up(key as KeyInput);
}
