/** The recorder page: consent, one recording at a time, and the download. */

import { find } from "./dom.ts";
import { Recording, environment } from "./recorder/recording.ts";

const consent = find("#consent", HTMLFormElement);
const practice = find("#practice", HTMLFormElement);
const download = find("#download", HTMLButtonElement);
const status = find("#status", HTMLElement);

const lines: string[] = [];
let downloaded = 0;
let recording: Recording | undefined;

consent.addEventListener("submit", (event) => {
  event.preventDefault();
  consent.hidden = true;
  practice.hidden = false;
  practice.focus();
  recording = new Recording(() => {
    practice.reset();
    status.textContent = `That recording grew too long and was discarded. ${tally()}`;
  });
});

practice.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!recording) return;
  const labels = new FormData(consent);
  const trace = {
    id: `recorder/${new Date().toISOString()}`,
    label: labels.get("label"),
    person: find("#person", HTMLInputElement).value.trim() || undefined,
    environment: environment(),
    events: recording.submitted(event, practice),
  };
  lines.push(`${JSON.stringify(trace)}\n`);
  practice.reset();
});

practice.addEventListener("reset", () => {
  recording?.stop();
  recording = undefined;
  practice.hidden = true;
  consent.hidden = false;
  download.disabled = lines.length === 0;
  status.textContent = tally();
  find("#consent button", HTMLButtonElement).focus();
});

download.addEventListener("click", () => {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(lines, { type: "application/jsonl" }));
  link.download = "traces.jsonl";
  link.click();
  downloaded = lines.length;
});

addEventListener("beforeunload", (event) => {
  if (downloaded < lines.length) event.preventDefault();
});

function tally(): string {
  if (lines.length === 0) return "No traces yet.";
  return `${lines.length} ${lines.length === 1 ? "trace" : "traces"} recorded.`;
}
