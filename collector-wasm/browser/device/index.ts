/** The two ways to recognise a device, both off unless the site asks. Either may throw. */

import { DEVICE_KEY } from "../shared.ts";

const FONTS = ["Calibri", "Segoe UI", "Helvetica Neue", "Menlo", "Roboto", "DejaVu Sans", "Ubuntu"];

/** Twelve random characters, kept in the page's own storage. */
export function deviceKey(): string {
  let key = localStorage.getItem(DEVICE_KEY) ?? "";
  if (!/^[\w+/]{12}$/.test(key)) {
    key = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(9))));
    localStorage.setItem(DEVICE_KEY, key);
  }
  return key;
}

/** A hash of one line of text drawn in each font, or in whatever stands in for it. */
export function probeHash(): number | undefined {
  const canvas = document.createElement("canvas");
  const pen = canvas.getContext("2d");
  if (!pen) return undefined;
  FONTS.forEach((font, line) => {
    pen.font = `17px "${font}",serif`;
    pen.fillText("Kinesic fjord 1Il \u{1f58b}", 2, 20 * line + 20);
  });
  let hash = 0;
  for (const letter of canvas.toDataURL()) hash = (hash * 31 + letter.charCodeAt(0)) >>> 0;
  return hash;
}
