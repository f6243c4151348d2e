const XML_ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

/** Each UTF-16 unit as `\uXXXX`. */
export function unicodeEscapes(text: string): string {
  return text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * Text that a terminal shows and does not obey: control characters other than line breaks and tabs
 * are spelled out.
 */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, unicodeEscapes);
}

/** Half a surrogate pair becomes U+FFFD, as it does when the text is sent as UTF-8. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\ufffd");
}

/**
 * For an element or an attribute. White space becomes a reference too, since a parser would
 * normalise it.
 */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"\r\n\t]/g, (char) => XML_ENTITIES[char] ?? `&#${char.charCodeAt(0)};`);
}
