import { printable } from "../../../data/escapes.ts";

const STYLES = {
  failed: "1;31",
  noted: "1;33",
  inconclusive: "1;33",
  skipped: "1;36",
  accepted: "1;36",
  passed: "1;32",
  strong: "1",
  faint: "2",
};

export type Style = keyof typeof STYLES;

export type Paint = (style: Style, text: string) => string;

/** Lines that stand together, with an empty line before them. */
export type Block = readonly string[];

/** A user's text on one line, with nothing that a terminal would obey. */
export function inert(text: string): string {
  return printable(text).replaceAll("\n", "\\n");
}

export function createPaint(hasColour: boolean): Paint {
  return (style, text) => (hasColour ? `\x1b[${STYLES[style]}m${inert(text)}\x1b[0m` : inert(text));
}
