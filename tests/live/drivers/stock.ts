/** The tools' own ways to fill a form. Of a plan they take the text, and not its timing. */

import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { commandsOf } from "../../support/player/commands.ts";
import type { Driver } from "../../support/player/index.ts";
import type { Trace } from "../../support/trace.ts";
import { inPlaywright, inPuppeteer } from "./attach.ts";

const THOUGHT_MS = [1_500, 6_000] as const;

export const stockPlaywright = playwright(() => Promise.resolve());

export const playwrightAgent = playwright((step) => {
  const [least, most] = THOUGHT_MS;
  return sleep(least + (most - least) * draw(step));
});

export const stockPuppeteer = inPuppeteer(async (page, plan) => {
  for (const [selector, text] of textsOf(plan)) {
    if (draw(`${plan.id} clicks`) < 0.5) await page.click(selector);
    await page.type(selector, text);
  }
  await page.click("#button");
});

/** `xdotool type` at its own pace, and then the plan's pointer. */
export const xdotoolType: Driver = (desktop, address, plan) => {
  const pointer = commandsOf(plan.events.filter(({ type }) => type.startsWith("pointer")));
  desktop.open(address);
  return Promise.resolve(async () => {
    for (const [, text] of textsOf(plan)) {
      await desktop.run("key", "Tab");
      await desktop.run("type", text);
    }
    await desktop.perform(pointer);
  });
};

/** With no presses to lay its fields under, the form is an ordinary one. */
export function textOnly(plan: Trace): Trace {
  return { ...plan, events: plan.events.filter(({ key }) => key?.length === 1) };
}

function playwright(think: (step: string) => Promise<void>) {
  return inPlaywright(async (page, plan) => {
    for (const [selector, text] of textsOf(plan)) {
      const field = page.locator(selector);
      await think(plan.id + selector);
      if (draw(`${plan.id} clicks`) < 0.5) await field.click();
      await (draw(`${plan.id} types`) < 0.5 ? field.pressSequentially(text) : field.fill(text));
    }
    await think(plan.id);
    await page.click("#button");
  });
}

export function textsOf({ events }: Trace): [selector: string, text: string][] {
  const texts = new Map<string | undefined, string>();
  for (const { type, field, key = "" } of events) {
    if (type === "keydown") texts.set(field, (texts.get(field) ?? "") + key);
  }
  return Array.from(texts.values(), (text, index) => [`#f${index}`, text]);
}

/** From 0 to 1, and always the same for one purpose. */
export function draw(purpose: string): number {
  return createHash("sha256").update(purpose).digest().readUInt32BE() / 2 ** 32;
}
