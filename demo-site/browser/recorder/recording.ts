/** Turns the page's events into those of a trace, as docs/traces.md describes them. */

import { FIELD_EVENTS, isTextField } from "../dom.ts";
import { KeyMask } from "./mask.ts";

const POINTER_EVENTS = ["pointermove", "pointerdown", "pointerup", "pointercancel", "click"];
/** Keeps a trace well inside the longest line that `kinesic score` reads. */
const MAX_EVENTS = 50_000;

export type Properties = Record<string, unknown>;

/** Listens from its creation, which stands for the page's load. */
export class Recording {
  private readonly events: Properties[] = [];
  private readonly startMs = performance.now();
  private readonly listening = new AbortController();
  private readonly mask = new KeyMask();

  constructor(onFull: () => void) {
    const options = { capture: true, passive: true, signal: this.listening.signal };
    const listener = (event: Event) => {
      this.add(event, this.describe(event));
      if (this.events.length >= MAX_EVENTS) onFull();
    };
    for (const type of [...POINTER_EVENTS, ...FIELD_EVENTS, "scroll", "visibilitychange"]) {
      addEventListener(type, listener, options);
    }
  }

  submitted(event: Event, form: HTMLFormElement): Properties[] {
    const filled = [...form.elements].filter((field) => isTextField(field) && field.value);
    this.add(event, { filled: filled.length });
    return this.events;
  }

  stop(): void {
    this.listening.abort();
  }

  private add({ type, timeStamp, isTrusted }: Event, properties: Properties | undefined): void {
    const t = Math.max(0, Math.round((timeStamp - this.startMs) * 100) / 100);
    if (properties) this.events.push({ t, type, isTrusted, ...properties });
  }

  /** `undefined` for an event that is left out. */
  private describe(event: Event): Properties | undefined {
    const { type, target } = event;
    if (type === "scroll") return target === document ? { scrollY } : undefined;
    if (type === "visibilitychange") return { hidden: document.hidden };
    if (POINTER_EVENTS.includes(type)) return pointer(event as PointerEvent);
    const field = isTextField(target) ? { field: target.name, fieldType: target.type } : undefined;
    if (event instanceof KeyboardEvent) {
      const key = this.mask.describe(event, field?.fieldType === "password");
      return key && { ...field, ...key };
    }
    return type === "input" ? { ...field, ...input(event) } : { ...field };
  }
}

export function environment(): Properties {
  return {
    webdriver: navigator.webdriver,
    userAgent: navigator.userAgent,
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- compared with the user agent
    platform: navigator.platform,
    maxTouchPoints: navigator.maxTouchPoints,
    screen: [screen.width, screen.height],
    window: [outerWidth, outerHeight],
    viewport: [innerWidth, innerHeight],
  };
}

function pointer(event: PointerEvent): Properties {
  const { clientX: x, clientY: y, pointerType, pressure, width, height, button, target } = event;
  if (event.type === "pointermove" || !(target instanceof Element)) return { x, y, pointerType };
  const box = (target.closest("a,button,input") ?? target).getBoundingClientRect();
  const press = { pressure, width, height, button, box: [box.x, box.y, box.width, box.height] };
  return { x, y, pointerType, ...press };
}

function input(event: Event): Properties {
  const { inputType = "", data, target } = event as Partial<InputEvent>;
  const viewport = navigator.maxTouchPoints ? visualViewport : undefined;
  return {
    inputType,
    chars: typeof data === "string" ? Array.from(data).length : undefined,
    autofilled: isTextField(target) && target.matches(":-webkit-autofill"),
    viewportHeight: viewport ? viewport.height * viewport.scale : undefined,
  };
}
