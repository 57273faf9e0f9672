/** One vendor's global object. The three differ so little that each gets every method. */

import { attempt } from "../shared.ts";
import { beforeSending, call, whenParsed } from "./page.ts";
import type { Tokens } from "./tokens.ts";
import { type Parameters, Widget } from "./widget.ts";

export interface Vendor {
  /** Selects the elements that become widgets by themselves. */
  marker: string;
  fields: string[];
  /** Without one, widgets are numbered from 0. */
  idPrefix?: string;
}

type Id = string | number;
/** A widget's id or container. With none, the first widget is meant. */
type Target = Id | Element | null | undefined;

export function createApi(
  vendor: Vendor,
  tokens: Tokens,
  offerSitekey: (sitekey: unknown) => void,
  implicit: boolean,
) {
  const widgets = new Map<Id, Widget>();
  const seen = new WeakSet<Element>();
  let rendered = 0;

  function find(target: Target): [Id?, Widget?] {
    const container = containerOf(target);
    const matches = ([id, widget]: [Id, Widget]) =>
      target == null
        ? widget.container.isConnected
        : (typeof target !== "object" && `${id}` === `${target}`) || widget.container === container;
    return [...widgets].find(matches) ?? [];
  }

  function render(target: Target, given?: Parameters): Id | undefined {
    const container = containerOf(target);
    if (!container) return undefined;
    const parameters = { ...attributesOf(container), ...given };
    offerSitekey(parameters.sitekey);
    remove(container);
    seen.add(container);
    const id = vendor.idPrefix ? `${vendor.idPrefix}${rendered++}` : rendered++;
    widgets.set(id, new Widget(container, parameters, vendor.fields, tokens));
    return id;
  }

  function remove(target?: Target): void {
    const [id = "", widget] = find(target);
    widget?.remove();
    widgets.delete(id);
  }

  async function execute(target?: Target, options?: Parameters & { async?: boolean }) {
    if (!find(target)[1]) render(target, { ...options, execution: "execute" });
    const [, widget] = find(target);
    // reCAPTCHA v3 has no widget, and takes a sitekey here.
    if (!widget) offerSitekey(target);
    else widget.parameters = { ...widget.parameters, ...options };
    const response = await (widget?.execute() ?? tokens.next(options?.action));
    return options?.async ? { response, key: "" } : response;
  }

  function renderMarked(): void {
    for (const element of document.querySelectorAll(vendor.marker)) {
      if (!seen.has(element)) attempt(() => render(element));
    }
  }

  if (implicit) {
    whenParsed(() => {
      renderMarked();
      new MutationObserver(renderMarked).observe(document, { childList: true, subtree: true });
    });
  }
  beforeSending(() => {
    for (const widget of widgets.values()) if (widget.container.isConnected) widget.refresh();
  });

  return {
    ready(callback: unknown) {
      whenParsed(() => {
        call(callback);
      });
    },
    render,
    execute,
    remove,
    reset: (target?: Target) => find(target)[1]?.reset(),
    getResponse: (target?: Target) => find(target)[1]?.response() ?? "",
    isExpired: () => false,
  };
}

/** Turnstile takes a selector, and the others an element's id. */
function containerOf(target: Target): HTMLElement | null | undefined {
  if (typeof target !== "string") return target instanceof HTMLElement ? target : undefined;
  const selected = () => document.querySelector<HTMLElement>(target);
  return document.getElementById(target) ?? attempt(selected);
}

function attributesOf(container: Element): Parameters {
  const data = [...container.attributes].filter(({ name }) => name.startsWith("data-"));
  return Object.fromEntries(data.map(({ name, value }) => [name.slice("data-".length), value]));
}
