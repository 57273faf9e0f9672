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

type MaybeEncodable = Uint8Array & { toBase64?: (options: object) => string };

export function base64Url(bytes: MaybeEncodable): string {
  return (
    bytes.toBase64?.({ alphabet: "base64url", omitPadding: true }) ??
    btoa(String.fromCharCode(...bytes))
      .replaceAll("+", "-")
      .replaceAll("/", "_")
      .replaceAll("=", "")
  );
}

/** An attribute is on when it is bare or "true". */
export function isOn(value: unknown): boolean {
  return /^(true)?$/.test(String(value));
}
