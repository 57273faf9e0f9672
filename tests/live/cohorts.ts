/** The rows of the table: who visits, and through what. */

import { type Driver, xdotool } from "../support/player/index.ts";
import type { Trace } from "../support/trace.ts";
import { inPlaywright, inPuppeteer } from "./drivers/attach.ts";
import { ghostCursor, withGhostPaths } from "./drivers/ghost.ts";
import { pixel7, sizedPixel7 } from "./drivers/phone.ts";
import {
  playwrightAgent,
  stockPlaywright,
  stockPuppeteer,
  textOnly,
  xdotoolType,
} from "./drivers/stock.ts";
import { playTimed } from "./drivers/timed.ts";
import { type Plans, agentsByHand, even, humanised, ofTools, textsThenStroke } from "./plans.ts";

export interface Cohort {
  name: string;
  title: string;
  /** In a full run. */
  visits: number;
  driver: Driver;
  /** The driver sets its own times, so nothing can be late. */
  selfPaced?: true;
}

const [playwright, puppeteer] = [inPlaywright(playTimed), inPuppeteer(playTimed)];
const texts = changed(even, textOnly);

// prettier-ignore
export const BOTS: (Cohort & { plans: Plans })[] = [
  { name: "stock-playwright", title: "Stock Playwright", visits: 10, plans: texts, driver: stockPlaywright, selfPaced: true },
  { name: "stock-puppeteer", title: "Stock Puppeteer", visits: 10, plans: texts, driver: stockPuppeteer, selfPaced: true },
  { name: "even-puppeteer", title: "Evenly paced, Puppeteer", visits: 10, plans: even, driver: puppeteer },
  { name: "even-xdotool", title: "Evenly paced, xdotool", visits: 10, plans: even, driver: xdotool },
  { name: "agent-playwright", title: "AI-agent pacing, Playwright", visits: 10, plans: texts, driver: playwrightAgent, selfPaced: true },
  { name: "agent-xdotool", title: "AI-agent pacing, xdotool", visits: 10, plans: agentsByHand, driver: xdotool },
  { name: "humanised-playwright", title: "Humanised, Playwright", visits: 30, plans: humanised, driver: playwright },
  { name: "humanised-puppeteer", title: "Humanised, Puppeteer", visits: 30, plans: humanised, driver: puppeteer },
  { name: "humanised-xdotool", title: "Humanised, xdotool", visits: 30, plans: humanised, driver: xdotool },
  { name: "ghost-puppeteer", title: "ghost-cursor, Puppeteer", visits: 30, plans: humanised, driver: ghostCursor, selfPaced: true },
  { name: "ghost-xdotool", title: "ghost-cursor's paths, xdotool", visits: 30, plans: changed(humanised, withGhostPaths), driver: xdotool },
  { name: "phone-stock", title: "Playwright's Pixel 7, taps of about 90 ms", visits: 20, plans: texts, driver: pixel7, selfPaced: true },
  { name: "phone-disguised", title: "The same with sized taps and a phone's platform", visits: 10, plans: texts, driver: sizedPixel7, selfPaced: true },
  { name: "cursory-humantyping", title: "cursory with humantyping, xdotool", visits: 20, plans: ofTools("cursory+humantyping"), driver: xdotool },
  { name: "cursory-autofill", title: "cursory with autofill, xdotool", visits: 20, plans: ofTools("cursory+manager"), driver: xdotool },
  { name: "type-then-stroke", title: "Stock `xdotool type`, then a recorded stroke", visits: 10, plans: textsThenStroke, driver: xdotoolType, selfPaced: true },
];

export const FIRST_STROKES: Cohort = {
  name: "stroke-first",
  title: "One recorded stroke with autofill, its first four uses at a site",
  visits: 4,
  driver: xdotool,
};

export const REUSED_STROKES: Cohort = {
  name: "stroke-reused",
  title: "The same stroke from its fifth use",
  visits: 16,
  driver: xdotool,
};

export const COPIES: Cohort = {
  name: "copies",
  title: "Second use of a jittered recording, xdotool",
  visits: 15,
  driver: xdotool,
};

export const PEOPLE: Cohort = {
  name: "people",
  title: "**People** (KMT, held out), xdotool",
  visits: 30,
  driver: xdotool,
};

export const COHORTS = [...BOTS, FIRST_STROKES, REUSED_STROKES, COPIES, PEOPLE];

function changed(plans: Plans, change: (plan: Trace) => Trace): Plans {
  return async (count, seed) => (await plans(count, seed)).map(change);
}
