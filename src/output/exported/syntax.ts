import { unicodeEscapes, wellFormed } from "../../data/escapes.ts";

/** How a programming language writes text. */
export interface Syntax {
  /** What stands between double quotes. */
  escape(text: string): string;
  /** A whole literal, in the quotes that read best. */
  literal(text: string): string;
  repeat(literal: string, times: number): string;
  /** Joins expressions at run time, where `+` would make one constant that is too long for a class file. */
  joinLong?(expressions: readonly string[]): string;
  readonly lineComment: string;
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" };
const INVISIBLE = String.raw`\p{Cc}\p{Cf}\p{Zl}\p{Zp}`;

const codePoint = (char: string): string =>
  char.length === 1 ? unicodeEscapes(char) : `\\U${(char.codePointAt(0) ?? 0).toString(16).padStart(8, "0")}`;

/** Puts a backslash before `quotes`, and spells out the characters of the class `spelled`. */
function escaper(quotes: string, spelled: string, spell = unicodeEscapes): (text: string) => string {
  const special = new RegExp(`[\\\\${quotes}${spelled}]`, "gu");
  return (text) =>
    wellFormed(text).replace(
      special,
      (char) => SHORT_ESCAPES[char] ?? (quotes.includes(char) ? `\\${char}` : spell(char)),
    );
}

/** For a language whose single and double quotes mean the same. */
function withEitherQuote(spell: (char: string) => string): Pick<Syntax, "escape" | "literal"> {
  const [inDouble, inSingle] = [escaper('"', INVISIBLE, spell), escaper("'", INVISIBLE, spell)];
  return {
    escape: inDouble,
    literal: (text) =>
      text.split('"').length > text.split("'").length ? `'${inSingle(text)}'` : `"${inDouble(text)}"`,
  };
}

const repeatMethod = (literal: string, times: number): string => `${literal}.repeat(${times})`;

const NOT_ASCII = String.raw`\p{Cc}\P{ASCII}`;
/** Only ASCII, because javac reads a file in the encoding of the machine unless the build says otherwise. */
const escapeJava = escaper('"', NOT_ASCII);

export const JAVA: Syntax = {
  escape: escapeJava,
  literal: (text) => `"${escapeJava(text)}"`,
  repeat: repeatMethod,
  joinLong: (expressions) => `String.join("", ${expressions.join(", ")})`,
  lineComment: "//",
};

const escapeKotlin = escaper('"$', INVISIBLE);
const UNFIT_FOR_RAW_STRING = new RegExp(`[$${INVISIBLE}]|"""|^"|"$`, "u");

export const KOTLIN: Syntax = {
  escape: escapeKotlin,
  literal: (text) =>
    text.includes('"') && !UNFIT_FOR_RAW_STRING.test(text) ? `"""${wellFormed(text)}"""` : `"${escapeKotlin(text)}"`,
  repeat: repeatMethod,
  joinLong: (expressions) => `listOf(${expressions.join(", ")}).joinToString("")`,
  lineComment: "//",
};

export const TYPESCRIPT: Syntax = { ...withEitherQuote(unicodeEscapes), repeat: repeatMethod, lineComment: "//" };

export const PYTHON: Syntax = {
  ...withEitherQuote(codePoint),
  repeat: (literal, times) => `${literal} * ${times}`,
  lineComment: "#",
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

/** The syntax of files that end so. Java's escapes are also those of JSON, C# and many more. */
export function findSyntax(extension: string): Syntax {
  return BY_EXTENSION.get(extension.split(".").at(-1)?.toLowerCase() ?? "") ?? JAVA;
}

/** One line that no comment ends in. Java reads `\u` even there. */
export function escapeComment(text: string): string {
  return wellFormed(text)
    .replace(new RegExp(`[${INVISIBLE}]+`, "gu"), " ")
    .replace(/\*(?=\/)|\/(?=\*)|\\(?=u)/g, "$& ");
}

/** Text as lines of comment. A line that is one already keeps its own mark. */
export function asComment(text: string, { lineComment }: Syntax): string {
  const lines = text.trimEnd().split(/\r?\n/).map(escapeComment);
  return lines.map((line) => (line.startsWith(lineComment) ? line : `${lineComment} ${line}`).trimEnd()).join("\n");
}
