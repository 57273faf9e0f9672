/** The core's glue trusts that what it is given as a string is one. */
export function asText(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** At most `maxBytes` of `text` in UTF-8, ending on a whole character. */
export function cut(text: string, maxBytes: number): string {
  // A UTF-16 unit takes at most three bytes.
  if (text.length * 3 <= maxBytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(maxBytes)).read);
}

/** Not `toBase64`: some pages put in its place one that ignores its options. */
export function base64Url(bytes: Uint8Array): string {
  // Spreading would step an iterator through the bytes.
  const base64 = btoa(String.fromCharCode.apply(null, bytes as unknown as number[]));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** An attribute is on when it is bare or "true". */
export function isOn(value: unknown): boolean {
  return /^(true)?$/.test(String(value));
}
