import { printable, wellFormed } from "../../data/escapes.ts";

export const LONGEST_LINE = 1500;

/** A bar or a backtick ends a word, as a code span in a table can hold neither. */
const WORDS = /([^\s|`]+)/;
/**
 * What GitHub or GitLab would make a mention, a link or an emoji of. They do that after the
 * Markdown is read, so a backslash does not stop them, and only a code span does.
 */
const LINKABLE = /[@#~]|[!$%&][\w"]|:\/\/|www\.|\bgh-\d|[A-Z]{2}-\d|\b[\da-f]{7,40}\b|:[\w+-]+:/i;

function mapWords(
  text: string,
  plain: (text: string) => string,
  code: (word: string) => string,
): string {
  const line = wellFormed(printable(text).replace(/\s+/g, " ").slice(0, LONGEST_LINE));
  return line
    .split(WORDS)
    .map((part) => (LINKABLE.test(part) ? code(part) : plain(part)))
    .join("");
}

/** Text for a paragraph, a heading or a cell. */
export function escapeText(text: string): string {
  return mapWords(
    text,
    (part) => part.replace(/[\\`*_[\]<>|&$]/g, "\\$&"),
    (word) => `\`${word}\``,
  );
}

function escapeHtml(text: string): string {
  const toEntities = (part: string): string =>
    part.replace(/[<>&]/g, (char) => `&#${char.charCodeAt(0)};`);
  return mapWords(text, toEntities, (word) => `<code>${toEntities(word)}</code>`);
}

/** The fence is longer than any run of backticks in the text, so the text cannot end it. */
export function printFenced(language: string, lines: readonly string[]): string {
  const text = wellFormed(printable(lines.join("\n")));
  const longestRun = (text.match(/`+/g) ?? []).reduce(
    (longest, run) => Math.max(longest, run.length),
    2,
  );
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

export function printFolded(summary: string, blocks: readonly string[]): string {
  return [`<details><summary>${escapeHtml(summary)}</summary>`, ...blocks, "</details>"].join(
    "\n\n",
  );
}
