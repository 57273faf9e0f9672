/** The core's glue trusts that what it is given as a string is one. */
export function asText(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** At most `maxBytes` of `text` in UTF-8, ending on a whole character. */
export function cut(text: string, maxBytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(maxBytes)).read);
}

export function base64Url(bytes: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...bytes));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** An attribute is on when it is bare or "true". */
export function isOn(value: unknown): boolean {
  return /^(true)?$/.test(String(value));
}
