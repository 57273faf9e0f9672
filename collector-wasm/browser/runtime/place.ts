/** Says which page this is, and not whose. */

import { attempt } from "../shared.ts";
import { string, whole } from "../postcard.ts";
import { cut } from "./text.ts";

const MAX_PATH_BYTES = 128;
/**
 * A segment stays only if it reads as words. These do not: a bare digit, two digits, three capitals,
 * a run of hex or of too many letters, a long slug, and anything with a sign such as "@" or "=".
 */
const NOT_WORDS = /^\d$|\d.*\d|(\p{Lu}.*){3}|[a-f\d]{7}|[^._-]{20}|.{41}|[^\p{L}\p{M}\d._-]/u;

export const PAGE_VIEW = 12;

let [latest, encoded] = ["", [0]];

/** In postcard. Masking is slow enough to show in a submit, so the latest answer is kept. */
export function encodedPath(pathname: string): number[] {
  const named = document.querySelector("[data-kinesic-path]")?.getAttribute("data-kinesic-path");
  const path = named || pathname;
  if (path !== latest) encoded = string(mask((latest = path)));
  return encoded;
}

/** The fields that every `PageView` of `crates/wire` has. */
export function stay(startMs: number, durationMs: number, path: number[]): number[] {
  return whole(startMs).concat(whole(durationMs), path);
}

function mask(path: string): string {
  const segments = path.split("/").filter(Boolean);
  const masked = segments.map((segment) => {
    const text = attempt(decodeURIComponent, segment);
    return text && !NOT_WORDS.test(text) ? text : ":id";
  });
  return cut(`/${masked.join("/")}`, MAX_PATH_BYTES);
}
