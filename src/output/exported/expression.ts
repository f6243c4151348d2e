import type { Syntax } from "./syntax.ts";

/** Plain text, or code whose value is text. */
export type Piece = string | { readonly code: string };

/** A constant in a class file holds 65,535 bytes, and a UTF-16 unit takes up to three. */
const LONGEST_CONSTANT = 20_000;
const CONSTANT_SIZED = new RegExp(`.{1,${LONGEST_CONSTANT / 2}}`, "gsu");
const SHORTEST_REPEAT = 64;

/** Writes the expression that joins the pieces. */
export function writeExpression(pieces: readonly Piece[], syntax: Syntax): string {
  const parts = pieces.flatMap((piece) =>
    typeof piece === "string" ? shortenRepeats(piece, syntax) : piece,
  );
  const length = parts.reduce((sum, part) => sum + (typeof part === "string" ? part.length : 0), 0);
  const joinLong = length > LONGEST_CONSTANT ? syntax.joinLong : undefined;
  const expressions = parts.flatMap((part) => {
    if (typeof part !== "string") {
      return part.code;
    }
    return (joinLong ? (part.match(CONSTANT_SIZED) ?? []) : [part]).map(syntax.literal);
  });
  return joinLong?.(expressions) ?? (expressions.join(" + ") || syntax.literal(""));
}

/** A value that is one longer than a `maxLength` reads better as `"a".repeat(256)`. */
function shortenRepeats(text: string, syntax: Syntax): Piece[] {
  const pieces: Piece[] = [];
  let copiedUpTo = 0;
  let start = 0;
  while (start < text.length) {
    let end = start + 1;
    while (text[end] === text[start]) {
      end++;
    }
    if (end - start >= SHORTEST_REPEAT) {
      const repeat = syntax.repeat(syntax.literal(text.charAt(start)), end - start);
      pieces.push(text.slice(copiedUpTo, start), { code: repeat });
      copiedUpTo = end;
    }
    start = end;
  }
  return [...pieces, text.slice(copiedUpTo)].filter((piece) => piece !== "");
}
