/** The flags of `cargo xtask live`. */

import { existsSync, readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { COHORTS } from "./cohorts.ts";

const USAGE = `Usage: cargo xtask live [FLAGS]

  --only TEXT    only the cohorts with TEXT in their name; repeat for several
  --visits N     visits in each cohort [default: 4 to 30]
  --displays N   visits side by side [default: 6]
  --seed N       the same seed gives the same plans [default: 1000]
  --save DIR     write each cohort's traces, verdicts.jsonl and table.md to this empty folder

Cohorts: ${COHORTS.map(({ name }) => name).join(", ")}
Those from cursory on need KINESIC_CORPUS, with the traces of \`cargo xtask corpus\` in it.
KINESIC_MODEL replaces the built-in model.`;

export type Options = ReturnType<typeof parse>;

/** Ends the process on bad flags, or on `--help`. */
export function readOptions(): Options {
  try {
    return parse();
  } catch (error) {
    console.error(`error: ${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function parse() {
  const text = { type: "string" } as const;
  const only = { ...text, multiple: true } as const;
  const { values } = parseArgs({
    options: {
      only,
      visits: text,
      displays: text,
      seed: text,
      save: text,
      help: { type: "boolean" },
    },
  });
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  const { only: parts = [""], save } = values;
  const unknown = parts.find((part) => !COHORTS.some(({ name }) => name.includes(part)));
  if (unknown) throw new Error(`no cohort has "${unknown}" in its name`);
  if (save && existsSync(save) && readdirSync(save).length) throw new Error(`${save} is not empty`);
  return {
    cohorts: COHORTS.filter(({ name }) => parts.some((part) => name.includes(part))),
    visits: whole("--visits", values.visits),
    displays: whole("--displays", values.displays) ?? 6,
    seed: whole("--seed", values.seed) ?? 1000,
    save,
  };
}

function whole(flag: string, text?: string): number | undefined {
  if (text === undefined) return undefined;
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new Error(`${flag} takes a whole number from 1`);
  return Number(text);
}
