/** The tools' own ways to fill a form. Of a plan they take only the text. */

import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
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

function textsOf({ events }: Trace): [selector: string, text: string][] {
  const texts = new Map<string | undefined, string>();
  for (const { type, field, key = "" } of events) {
    if (type === "keydown") texts.set(field, (texts.get(field) ?? "") + key);
  }
  return Array.from(texts.values(), (text, index) => [`#f${index}`, text]);
}

/** From 0 to 1, and always the same for one purpose. */
function draw(purpose: string): number {
  return createHash("sha256").update(purpose).digest().readUInt32BE() / 2 ** 32;
}
