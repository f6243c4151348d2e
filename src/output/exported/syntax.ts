import { unicodeEscapes, wellFormed } from "../../data/escapes.ts";

/** How a programming language writes text. */
export interface Syntax {
  /** Escapes a text for a place between double quotes. */
  escape(text: string): string;
  /** Writes a whole literal, in the quotes that read best. */
  literal(text: string): string;
  repeat(literal: string, times: number): string;
  /**
   * Joins expressions at run time, where `+` would make one constant that is too long for a class
   * file.
   */
  joinLong?(expressions: readonly string[]): string;
  readonly lineComment: string;
  readonly booleans?: readonly [no: string, yes: string];
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\\": "\\\\",
};
const INVISIBLE = String.raw`\p{Cc}\p{Cf}\p{Zl}\p{Zp}`;

/** Python has no surrogate pairs, so a character outside the basic plane needs the long escape. */
function spellForPython(char: string): string {
  if (char.length === 1) {
    return unicodeEscapes(char);
  }
  return `\\U${(char.codePointAt(0) ?? 0).toString(16).padStart(8, "0")}`;
}

/**
 * Creates a function that puts a backslash before `quotes`, and spells out the characters of
 * `spelledClass`.
 */
function createEscaper(
  quotes: string,
  spelledClass: string,
  spell = unicodeEscapes,
): (text: string) => string {
  const special = new RegExp(`[\\\\${quotes}${spelledClass}]`, "gu");
  const escapeChar = (char: string): string =>
    SHORT_ESCAPES[char] ?? (quotes.includes(char) ? `\\${char}` : spell(char));
  return (text) => wellFormed(text).replace(special, escapeChar);
}

/** Where single and double quotes mean the same, a literal takes those that need fewer escapes. */
function withEitherQuote(spell: (char: string) => string): Pick<Syntax, "escape" | "literal"> {
  const escapeInDouble = createEscaper('"', INVISIBLE, spell);
  const escapeInSingle = createEscaper("'", INVISIBLE, spell);
  const literal = (text: string): string => {
    const hasMoreDoubleQuotes = text.split('"').length > text.split("'").length;
    return hasMoreDoubleQuotes ? `'${escapeInSingle(text)}'` : `"${escapeInDouble(text)}"`;
  };
  return { escape: escapeInDouble, literal };
}

function repeatMethod(literal: string, times: number): string {
  return `${literal}.repeat(${times})`;
}

const NOT_ASCII = String.raw`\p{Cc}\P{ASCII}`;
/**
 * Java files hold only ASCII, because javac reads a file in the encoding of the machine unless the
 * build says otherwise.
 */
const escapeJava = createEscaper('"', NOT_ASCII);

export const JAVA: Syntax = {
  escape: escapeJava,
  literal: (text) => `"${escapeJava(text)}"`,
  repeat: repeatMethod,
  joinLong: (expressions) => `String.join("", ${expressions.join(", ")})`,
  lineComment: "//",
};

const escapeKotlin = createEscaper('"$', INVISIBLE);
const UNFIT_FOR_RAW_STRING = new RegExp(`[$${INVISIBLE}]|"""|^"|"$`, "u");

export const KOTLIN: Syntax = {
  escape: escapeKotlin,
  literal: (text) =>
    text.includes('"') && !UNFIT_FOR_RAW_STRING.test(text)
      ? `"""${wellFormed(text)}"""`
      : `"${escapeKotlin(text)}"`,
  repeat: repeatMethod,
  joinLong: (expressions) => `listOf(${expressions.join(", ")}).joinToString("")`,
  lineComment: "//",
};

export const TYPESCRIPT: Syntax = {
  ...withEitherQuote(unicodeEscapes),
  repeat: repeatMethod,
  lineComment: "//",
};

export const PYTHON: Syntax = {
  ...withEitherQuote(spellForPython),
  repeat: (literal, times) => `${literal} * ${times}`,
  lineComment: "#",
  booleans: ["False", "True"],
};

const BY_EXTENSION = new Map([
  ["java", JAVA],
  ["kt", KOTLIN],
  ["kts", KOTLIN],
  ["groovy", KOTLIN],
  ["ts", TYPESCRIPT],
  ["js", TYPESCRIPT],
  ["mjs", TYPESCRIPT],
  ["py", PYTHON],
]);

/**
 * Finds the syntax by a file's extension. Java's is the default, since JSON, C# and many more share
 * its escapes.
 */
export function findSyntax(extension: string): Syntax {
  return BY_EXTENSION.get(extension.split(".").at(-1)?.toLowerCase() ?? "") ?? JAVA;
}

/**
 * Makes a text one line that cannot end the comment around it. Java reads `\u` escapes even in
 * comments.
 */
export function escapeComment(text: string): string {
  return wellFormed(text)
    .replace(new RegExp(`[${INVISIBLE}]+`, "gu"), " ")
    .replace(/\*(?=\/)|\/(?=\*)|\\(?=u)/g, "$& ");
}

/** Writes a text as lines of comment. A line that is a comment already gets no second mark. */
export function asComment(text: string, { lineComment }: Syntax): string {
  const lines = text.trimEnd().split(/\r?\n/).map(escapeComment);
  return lines
    .map((line) => (line.startsWith(lineComment) ? line : `${lineComment} ${line}`).trimEnd())
    .join("\n");
}
