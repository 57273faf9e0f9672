/** Runs the two other detectors as their READMEs show, and posts what they found with the form. */

import { type BotDetectionResult, load } from "@fingerprintjs/botd";
import { createCollector } from "motion-attestation";

const collector = createCollector();
collector.attach();
collector.bind(document.getElementById("button") as HTMLElement, "submit");

let detection: BotDetectionResult | undefined;
// Monitoring would call its maker's server.
void load({ monitoring: false }).then((botd) => (detection = botd.detect()));

addEventListener("formdata", ({ formData }) => {
  formData.set("motion", JSON.stringify(collector.getData()));
  if (detection) formData.set("botd", JSON.stringify(detection));
});
