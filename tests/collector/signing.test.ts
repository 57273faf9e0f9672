/** Documents and signature pads. */

import assert from "node:assert/strict";
import type { CDPSession } from "playwright-core";
import { until } from "../support/process.ts";
import { recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { type Stage, pageTest } from "../support/stage.ts";

const pad = (top: number) => `<canvas data-kinesic-signature width="300" height="100"
  style="position: fixed; left: 0; top: ${top}px; touch-action: none"></canvas>`;
const CONTRACT = `<div data-kinesic-document style="height: 200px; overflow: auto">
  <p style="height: 1200px; margin: 0">Terms</div>`;

interface Scrolling {
  depth_percent: number | null;
  steps: number;
  step_px: number;
  steps_back: number;
}

type Device = "mouse" | "touch" | "pen";

/** 200 px to the right in 200 ms by the events' own times, pressing ever harder. */
async function draw(session: CDPSession, device: Device, y: number): Promise<void> {
  // No event can be dated before the page began.
  const expression = "new Promise((done) => setTimeout(done, 400 - performance.now()))";
  await session.send("Runtime.evaluate", { expression, awaitPromise: true });
  const startS = Date.now() / 1000 - 0.3;
  for (let step = 0; step <= 11; step++) {
    const moved = Math.min(step, 10);
    const point = { x: 150 + 20 * moved, y, force: 0.2 + moved / 25 };
    const timestamp = startS + moved / 50;
    const phase = step === 0 ? 0 : step <= 10 ? 1 : 2;
    if (device === "touch") {
      const type = (["touchStart", "touchMove", "touchEnd"] as const)[phase];
      const touchPoints = phase < 2 ? [point] : [];
      await session.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
    } else {
      await session.send("Input.dispatchMouseEvent", {
        ...point,
        ...(device === "mouse" && { force: 0.5 }),
        type: (["mousePressed", "mouseMoved", "mouseReleased"] as const)[phase],
        ...{ pointerType: device, button: "left", buttons: Number(phase < 2), clickCount: 1 },
        timestamp,
      });
    }
  }
}

function recorded({ received }: Stage, kind: string, count = 1) {
  return until(`${count} of ${kind}`, async () => {
    const records = recordsOf(await received(), kind);
    return records.length >= count && records;
  });
}

for (const device of ["mouse", "touch", "pen"] as const) {
  pageTest(`a ${device}'s signature gives its dynamics, and no path or place`, async (stage) => {
    const { page, open, received } = stage;
    await open(pad(100) + pad(300));
    const session = await page.context().newCDPSession(page);
    for (const y of [120, 160, 350]) await draw(session, device, y);
    const strokes = await recorded(stage, "signature_stroke", 3);
    assert.deepEqual(
      strokes.map(({ signature, order }) => [signature, order].join()),
      ["0,0", "0,1", "1,0"],
    );
    for (const stroke of strokes) {
      assert.deepEqual([stroke.device, stroke.untrusted], [device, false]);
      assert.ok(Math.abs(Number(stroke.duration_ms) - 200) <= 2, JSON.stringify(stroke));
      assert.ok(Math.abs(Number(stroke.speed_px_s) - 1000) <= 15, JSON.stringify(stroke));
      assert.equal(stroke.pressure_percent, device === "mouse" ? null : 40);
    }
    // Each stroke ends 50 px outside its pad.
    const records = await received();
    assert.deepEqual([recordsOf(records, "stroke"), recordsOf(records, "click")], [[], []]);
  });
}

pageTest(
  "a stroke in a shadow root before the collector is ready is no path either",
  async (stage) => {
    const { site, page, show, ready, received } = stage;
    const release = site.proxy.hold("core.wasm");
    await show(`${site.tag()}<div><template shadowrootmode="open">${pad(100)}</template></div>`);
    await draw(await page.context().newCDPSession(page), "mouse", 150);
    release();
    await ready();
    await recorded(stage, "signature_stroke");
    assert.deepEqual(recordsOf(await received(), "stroke"), []);
  },
);

pageTest(
  "a document that is added later is timed, with its scrolling and placements",
  async (stage) => {
    const { site, page, open, received } = stage;
    await open(SIGNUP_FORM);
    await page.click("[name=name]");
    assert.deepEqual([site.proxy.to("signing.js"), site.proxy.to("navigation.js")], [[], []]);
    const added = `${CONTRACT}<button data-kinesic-signature>Initial</button>${pad(500)}`;
    await page.evaluate((html) => {
      document.body.insertAdjacentHTML("afterbegin", html);
    }, added);
    const [opened] = await recorded(stage, "review");
    assert.equal((opened?.scrolling as Scrolling).depth_percent, 0);

    for (const top of [300, 600, 450]) {
      await page.locator("[data-kinesic-document]").evaluate(async (contract, to) => {
        contract.scrollTop = to;
        await new Promise((resolve) => {
          contract.addEventListener("scroll", resolve);
        });
        await new Promise((resolve) => setTimeout(resolve, 100));
      }, top);
    }
    await page.press("button[data-kinesic-signature]", "Enter");
    await draw(await page.context().newCDPSession(page), "pen", 550);
    const reviews = recordsOf(await received(), "review");
    const [review] = reviews;
    const { depth_percent, steps, step_px, steps_back } = review?.scrolling as Scrolling;
    assert.deepEqual(
      [reviews.length, depth_percent, steps, step_px, steps_back],
      [1, 60, 3, 250, 1],
    );
    assert.deepEqual([review?.placements, (review?.placed_ms as number[]).length], [2, 2]);
    assert.ok(Number(review?.review_ms) >= 300);
  },
);

pageTest(
  "review time stops with the document out of view, and the next has its own",
  async (stage) => {
    const { page, open, received } = stage;
    await open(`<main>${CONTRACT}</main>`);
    await recorded(stage, "review");
    await page.evaluate("document.querySelector('main').hidden = true");
    await until("the review time to stand still", async () => {
      const read = async () => recordsOf(await received(), "review")[0];
      const [first, second] = [await read(), await read()];
      return first?.review_ms === second?.review_ms && first?.duration_ms !== second?.duration_ms;
    });
    await page.evaluate((html) => {
      document.body.innerHTML = html;
    }, CONTRACT);
    await recorded(stage, "review", 2);
  },
);
