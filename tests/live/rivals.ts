/** `motion-attestation` and BotD, at their default thresholds. */

import type { BotDetectionResult } from "@fingerprintjs/botd";
import { type InteractionData, analyze, classifyScore } from "motion-attestation";
import { bundle } from "../support/bundle.ts";

/** The package's index also loads its server half, which no browser can run. */
const ALIAS = { "motion-attestation": "./node_modules/motion-attestation/src/collector.js" };

export const RIVALS_TAG = `<script>${bundle(new URL("page/rivals.ts", import.meta.url), ALIAS)}</script>`;

export function rivalsVerdicts(fields: URLSearchParams) {
  const [motion, botd] = [fields.get("motion"), fields.get("botd")];
  if (!motion || !botd) throw new Error("motion-attestation or BotD gave no result");
  const { score, reasons } = analyze(JSON.parse(motion) as InteractionData);
  const detection = JSON.parse(botd) as BotDetectionResult;
  return {
    // Its server clears exactly those that it classes as human.
    motionAttestation: { stopped: classifyScore(score) !== "human", score, reasons },
    botd: { stopped: detection.bot, ...detection },
  };
}
