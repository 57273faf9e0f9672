/** One stroke on a signature pad, as the `SignatureStroke` of `crates/wire`. */

import { Moments, hundredths } from "../measures.ts";
import { U16, byte, whole } from "../postcard.ts";

const VARIANT = 15;
/** In the order of `Device`, after `Unknown`. */
const DEVICES = ["mouse", "touch", "pen"];
/** Speed is taken over at least this long, so that a fast device's whole pixels add no noise. */
const SPEED_WINDOW_MS = 12;
/** What a device that senses no pressure reports while it is down. */
const FIXED_PRESSURES = [0, 0.5, 1];

/** It holds only the latest point, so not even the page's memory has the shape. */
export class Stroke {
  readonly pointerId: number;
  private readonly startMs: number;
  private readonly device: number;
  private readonly speeds = new Moments();
  private readonly pressures = new Moments();
  private last: PointerEvent;
  private window = { sinceMs: 0, px: 0 };
  private peak = { speed: 0, atMs: 0 };
  private lengthPx = 0;
  private points = 0;
  private untrusted = false;
  private sensesPressure = false;

  constructor(
    press: PointerEvent,
    private readonly signature: number,
    private readonly order: number,
  ) {
    this.pointerId = press.pointerId;
    this.startMs = press.timeStamp;
    this.device = DEVICES.indexOf(press.pointerType) + 1;
    this.last = press;
    this.add(press);
  }

  add(event: PointerEvent): void {
    const px =
      Math.hypot(event.clientX - this.last.clientX, event.clientY - this.last.clientY) || 0;
    const atMs = event.timeStamp - this.startMs;
    this.last = event;
    this.points++;
    this.untrusted ||= !event.isTrusted;
    this.lengthPx += px;
    this.window.px += px;
    if (event.type !== "pointerup" && event.pressure >= 0) {
      this.pressures.add(event.pressure);
      this.sensesPressure ||= !FIXED_PRESSURES.includes(event.pressure);
    }
    const spanMs = atMs - this.window.sinceMs;
    if (spanMs < SPEED_WINDOW_MS) return;
    const speed = this.window.px / spanMs;
    this.speeds.add(speed, spanMs);
    if (speed > this.peak.speed) this.peak = { speed, atMs: atMs - spanMs / 2 };
    this.window = { sinceMs: atMs, px: 0 };
  }

  encode(): number[] {
    const durationMs = this.last.timeStamp - this.startMs;
    return [
      VARIANT,
      ...whole(this.startMs),
      ...whole(durationMs, U16),
      this.device,
      Number(this.untrusted),
      Math.min(this.signature, 255),
      Math.min(this.order, 255),
      ...whole(this.points, U16),
      ...whole((1000 * this.lengthPx) / Math.max(durationMs, 1), U16),
      this.speeds.spread,
      hundredths(this.peak.atMs / durationMs),
      ...byte(this.sensesPressure ? hundredths(this.pressures.mean) : undefined),
      this.pressures.spread,
    ];
  }
}
