// Rewrites a pattern from Java, Python, PCRE or loose JavaScript into strict ECMAScript with the
// `u` flag.

const NAMED_CLASSES = new Map(
  Object.entries({
    alpha: "a-zA-Z",
    digit: "0-9",
    alnum: "a-zA-Z0-9",
    upper: "A-Z",
    lower: "a-z",
    space: "\\s",
    blank: " \\t",
    xdigit: "0-9a-fA-F",
    punct: "!-\\/:-@\\[-`\\{-~",
    graph: "!-~",
    print: " -~",
    cntrl: "\\x00-\\x1f\\x7f",
    word: "\\w",
    ascii: "\\x00-\\x7f",
    all: "\\s\\S",
    ld: "\\p{L}\\p{Nd}",
    letter: "\\p{L}",
    whitespace: "\\s",
    javalowercase: "\\p{Ll}",
    javauppercase: "\\p{Lu}",
    javaletter: "\\p{L}",
    javadigit: "\\p{Nd}",
    javaletterordigit: "\\p{L}\\p{Nd}",
    javawhitespace: "\\s",
    inbasiclatin: "\\x00-\\x7f",
  }),
);

const ANCHORS: Record<string, string> = { "\\A": "^", "\\Z": "$", "\\z": "$" };
const CONTROLS: Record<string, string> = { "\\e": "\\x1b", "\\a": "\\x07" };
const ESCAPE = String.raw`\\(?:Q.*?(?:\\E|$)|[pP](?:\{[^}]*\}|[A-Z])|[ux]\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[A-Za-z]|k<\w+>|0[0-7]{0,3}|.)`;
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|\(\?#[^)]*\)|\(\?[a-zA-Z]*(?:-[a-zA-Z]+)?[:)]|\(\?P=\w+\)|\(\?P?<\w+>|\(\?(?:<?[=!]|>)|(?:[*+?]|\{(?:\d+(?:, ?\d*)?|,\d+)\})[+?]?|.`,
  "suy",
);
const CLASS_TOKEN = new RegExp(String.raw`${ESCAPE}|\[:\w+:\]|&&\[|.`, "suy");

class Scanner {
  position = 0;

  constructor(readonly source: string) {}

  next(token: RegExp): string | undefined {
    token.lastIndex = this.position;
    const text = token.exec(this.source)?.[0];
    this.position += text?.length ?? 0;
    return text;
  }
}

const literal = (text: string): string =>
  text.replace(/[^\w ]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);

export function translatePattern(source: string): string {
  const scanner = new Scanner(source);
  const isVerbose = /^\^?\(\?[a-z]*x[a-z]*\)/.test(source);
  let result = "";
  for (let token = scanner.next(TOKEN); token !== undefined; token = scanner.next(TOKEN)) {
    if (isVerbose && token === "#") {
      scanner.next(/[^\n]*/y);
    } else if (token === "[") {
      result += translateClass(scanner);
    } else if (!isVerbose || token.trim() !== "") {
      result += translateToken(token);
    }
  }
  return result;
}

function translateToken(token: string): string {
  if (token.startsWith("\\")) {
    return ANCHORS[token] ?? translateEscape(token, false);
  }
  if (token.startsWith("(?")) {
    return translateGroup(token);
  }
  if (/^[{}\]]$/.test(token)) {
    return literal(token);
  }
  // A possessive quantifier matches no more than a plain one, so what fails the plain one fails
  // both.
  return token.length > 1 && /^[*+?{]/.test(token)
    ? token.replace(/\+$| /g, "").replace("{,", "{0,")
    : token;
}

function translateGroup(token: string): string {
  if (token.startsWith("(?#")) {
    return "";
  }
  if (token === "(?>") {
    return "(?:";
  }
  if (token.startsWith("(?P=")) {
    return `\\k<${token.slice(4, -1)}>`;
  }
  if (token.startsWith("(?P<")) {
    return token.replace("P", "");
  }
  if (!/[:)]$/.test(token)) {
    return token;
  }
  const flags = token
    .slice(2, -1)
    .replace(/[^ims-]/g, "")
    .replace(/-$/, "");
  // An empty group stands for a bare `(?i)`; the parser applies its flags to what follows it.
  return token.endsWith(")") ? `(?${flags}:)` : `(?${flags}:`;
}

function translateEscape(token: string, inClass: boolean): string {
  const asClass = (members: string, negated = false): string =>
    inClass && !negated ? members : `[${negated ? "^" : ""}${members}]`;
  const letter = token.charAt(1);
  if (letter === "Q") {
    return literal(token.slice(2).replace(/\\E$/, ""));
  }
  if (letter === "h") {
    return asClass(" \\t");
  }
  if (letter === "0") {
    return `\\u{${Number.parseInt(token.slice(1), 8).toString(16)}}`;
  }
  if (token.startsWith("\\x{")) {
    return token.replace("x", "u");
  }
  if (/^\\[pP]./.test(token)) {
    const name = token.slice(2).replace(/^\{(Is)?|\}$/g, "");
    const members = NAMED_CLASSES.get(name.toLowerCase());
    if (members !== undefined) {
      return asClass(members, letter === "P");
    }
    return `\\${letter}{${isProperty(name) ? name : `Script=${name.replace(/^In(?=[A-Z])/, "")}`}}`;
  }
  if (token.length > 3 || /[dDsSwWbBfnrtv1-9]/.test(letter) || /^\\c./.test(token)) {
    return token;
  }
  return CONTROLS[token] ?? literal(token.slice(1));
}

function isProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, "u").unicode;
  } catch {
    return false;
  }
}

/** Reads from after `[` to its `]`. Java's `&&[…]` becomes a lookahead. */
function translateClass(scanner: Scanner): string {
  const negation = scanner.next(/\^/y) ?? "";
  const members: string[] = [];
  let guards = "";
  if (scanner.next(/\](?=[^[]*\])/y)) {
    members.push("\\]");
  }
  for (let token = scanner.next(CLASS_TOKEN); token !== "]"; token = scanner.next(CLASS_TOKEN)) {
    if (token === undefined) {
      return "[";
    }
    if (token === "&&[") {
      guards += `(?=${translateClass(scanner)})`;
    } else if (token.startsWith("[:")) {
      members.push(NAMED_CLASSES.get(token.slice(2, -2)) ?? token);
    } else {
      members.push(token.startsWith("\\") ? translateEscape(token, true) : token);
    }
  }
  const isSet = (member = ""): boolean => /^\\[dDsSwWpP]|.-./.test(member);
  const body = members.map((member, i) =>
    member === "-" && (isSet(members[i - 1]) || isSet(members[i + 1])) ? "\\-" : member,
  );
  const set = `[${negation}${body.join("")}]`;
  return guards === "" ? set : `(?:${guards}${set})`;
}
