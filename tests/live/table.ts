/** The results as Markdown. */

import { COHORTS, PEOPLE } from "./cohorts.ts";
import type { Outcome } from "./visit.ts";

const DETECTORS = ["kinesic", "motionAttestation", "botd"] as const;
const HEAD = ["Stopped (95% interval)", "Visits", "Kinesic", "motion-attestation", "BotD"];
const Z_95 = 1.96;

export function table(outcomes: Outcome[]): string {
  const rows = COHORTS.flatMap(({ name, title }) => {
    const own = outcomes.filter(({ cohort }) => cohort === name);
    const stopped = DETECTORS.map((detector) => own.filter((it) => it[detector].stopped).length);
    const shares = stopped.map((count) => share(count, own.length));
    return own.length ? [[title, own.length, ...shares, lateness(own)]] : [];
  });
  const head = [...HEAD, "Keys late, ms (median, p95)"];
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |\n`).join("");
}

/** A person who was stopped, or a bot that was not. */
export function isMiss({ cohort, kinesic }: Outcome): boolean {
  return kinesic.stopped === (cohort === PEOPLE.name);
}

/** With Wilson's score interval, which holds at none and at all. */
export function share(count: number, total: number): string {
  const centre = count + Z_95 ** 2 / 2;
  const reach = Z_95 * Math.sqrt((count * (total - count)) / total + Z_95 ** 2 / 4);
  const percent = (bound: number) => Math.round((100 * bound) / (total + Z_95 ** 2));
  return `${count} (${percent(centre - reach)}–${percent(centre + reach)}%)`;
}

function lateness(outcomes: Outcome[]): string {
  const sorted = outcomes.flatMap(({ lateMs }) => lateMs).sort((a, b) => a - b);
  return [0.5, 0.95].flatMap((rank) => sorted[Math.floor(rank * sorted.length)] ?? []).join(", ");
}
