import type { Syntax } from "./syntax.ts";

/** Plain text, or code whose value is text. */
export type Piece = string | { readonly code: string };

/** A constant in a class file holds 65,535 bytes, and a UTF-16 unit takes up to three. */
const LONGEST_CONSTANT = 20_000;
const CONSTANT_SIZED = new RegExp(`.{1,${LONGEST_CONSTANT / 2}}`, "gsu");
const SHORTEST_REPEAT = 64;

/** The code for the pieces joined together. */
export function writeExpression(pieces: readonly Piece[], syntax: Syntax): string {
  const parts = pieces.flatMap((piece) => (typeof piece === "string" ? withRepeats(piece, syntax) : piece));
  const length = parts.reduce((sum, part) => sum + (typeof part === "string" ? part.length : 0), 0);
  const joinLong = length > LONGEST_CONSTANT ? syntax.joinLong : undefined;
  const expressions = parts.flatMap((part) => {
    if (typeof part !== "string") return part.code;
    return (joinLong ? (part.match(CONSTANT_SIZED) ?? []) : [part]).map(syntax.literal);
  });
  return joinLong?.(expressions) ?? (expressions.join(" + ") || syntax.literal(""));
}

/** A value that is one longer than a `maxLength` reads better as `"a".repeat(256)`. */
function withRepeats(text: string, syntax: Syntax): Piece[] {
  const pieces: Piece[] = [];
  let copied = 0;
  for (let start = 0, end = 0; start < text.length; start = end) {
    while (text.charCodeAt(end) === text.charCodeAt(start)) end++;
    if (end - start < SHORTEST_REPEAT) continue;
    pieces.push(text.slice(copied, start), { code: syntax.repeat(syntax.literal(text.charAt(start)), end - start) });
    copied = end;
  }
  return [...pieces, text.slice(copied)].filter((piece) => piece !== "");
}
