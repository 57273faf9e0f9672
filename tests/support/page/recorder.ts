/** Notes the page's events as a trace, without the collector, and posts them as `events`. */

import type { TraceEvent } from "../trace.ts";

const TYPES = ["pointermove", "pointerdown", "pointerup", "pointercancel", "click"];
const FIELD_TYPES = ["keydown", "keyup", "input", "paste", "focusin"];
const PROPERTIES = [
  ...["isTrusted", "pointerType", "pressure", "width", "height", "button", "inputType"],
  ...["key", "code", "keyCode", "shiftKey", "ctrlKey", "altKey", "metaKey", "repeat"],
];

const events: TraceEvent[] = [];

function record(event: Event): void {
  const noted: TraceEvent = { t: event.timeStamp, type: event.type };
  for (const name of PROPERTIES) noted[name] = Reflect.get(event, name);
  if (event instanceof MouseEvent) {
    const { x, y, width, height } = (event.target as Element).getBoundingClientRect();
    Object.assign(noted, { x: event.clientX, y: event.clientY, box: [x, y, width, height] });
  } else if (event.target instanceof HTMLInputElement) {
    Object.assign(noted, { field: event.target.id, fieldType: event.target.type });
  }
  if (event instanceof KeyboardEvent) noted.capsLock = event.getModifierState("CapsLock");
  if (event instanceof InputEvent) noted.chars = event.data?.length;
  if (event.type === "input" && navigator.maxTouchPoints && visualViewport)
    noted.viewportHeight = visualViewport.height * visualViewport.scale;
  events.push(noted);
}

for (const type of [...TYPES, ...FIELD_TYPES]) addEventListener(type, record, true);
addEventListener("submit", ({ timeStamp }) => {
  const filled = [...document.querySelectorAll<HTMLInputElement>("input[id]")];
  events.push({ t: timeStamp, type: "submit", filled: filled.filter((it) => it.value).length });
});
addEventListener("formdata", (event) => {
  event.formData.set("events", JSON.stringify(events));
});
