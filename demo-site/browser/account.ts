/** The script of the login and contract pages. Kinesic needs none of it. */

import { fillByScript } from "./scripted.ts";

const pad = document.querySelector("#pad");
if (pad instanceof HTMLCanvasElement) drawOn(pad);

if (new URLSearchParams(location.search).has("scripted")) {
  // Otherwise going back from the result would run the script again.
  history.replaceState(null, "", location.pathname);
  addEventListener("load", () => void fillByScript());
}

/** The ink stays in the page. */
function drawOn(canvas: HTMLCanvasElement): void {
  const ink = canvas.getContext("2d");
  if (!ink) return;
  Object.assign(ink, { lineWidth: 4, lineCap: "round", lineJoin: "round" });
  const place = ({ offsetX, offsetY }: PointerEvent) => {
    const scale = canvas.width / canvas.clientWidth;
    return [offsetX * scale, offsetY * scale] as const;
  };
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    ink.strokeStyle = getComputedStyle(canvas).color;
    ink.beginPath();
    ink.moveTo(...place(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    ink.lineTo(...place(event));
    ink.stroke();
  });
}
