/** Playwright's emulated phone, with taps that are timed and scattered like a person's. */

import { setTimeout as sleep } from "node:timers/promises";
import { type Page, devices } from "playwright-core";
import type { Trace } from "../../support/trace.ts";
import { inPlaywright } from "./attach.ts";
import { draw, textsOf } from "./stock.ts";

type Between = (least: number, most: number) => number;

/** The members of the debugger's `TouchPoint` that have defaults. */
type Contact = (between: Between) => { radiusX?: number; radiusY?: number; force?: number };

const AS_A_PHONE = `Object.defineProperties(Navigator.prototype, {
  platform: { get: () => "Linux armv81" },
  maxTouchPoints: { get: () => 5 },
})`;

export const pixel7 = inPlaywright(
  (page, plan) => fill(page, plan, () => ({})),
  devices["Pixel 7"],
);

/** It also gives its taps a size, and claims the platform and the touch screen of a phone. */
export const sizedPixel7 = inPlaywright(
  (page, plan) =>
    fill(page, plan, (between) => ({
      radiusX: between(9, 15),
      radiusY: between(9, 15),
      force: between(0.3, 0.8),
    })),
  devices["Pixel 7"],
  AS_A_PHONE,
);

async function fill(page: Page, plan: Trace, contact: Contact): Promise<void> {
  const session = await page.context().newCDPSession(page);
  let draws = 0;
  const between: Between = (least, most) => least + (most - least) * draw(`${plan.id} ${draws++}`);
  const tap = async (selector: string) => {
    const box = await page.locator(selector).boundingBox();
    if (!box) throw new Error(`${selector} is not shown`);
    const x = box.x + box.width * between(0.15, 0.85);
    const y = box.y + box.height * between(0.2, 0.8);
    const touchPoints = [{ x, y, ...contact(between) }];
    await sleep(between(500, 1500));
    const pressed = session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    await Promise.all([pressed, sleep(between(65, 115))]);
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  const fills = between(0, 1) < 0.5;
  for (const [selector, text] of textsOf(plan)) {
    await tap(selector);
    await sleep(between(600, 2000));
    await (fills ? page.fill(selector, text) : page.keyboard.insertText(text));
  }
  await tap("#button");
}
