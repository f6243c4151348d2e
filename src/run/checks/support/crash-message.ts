import { tryParseJson } from "../../../data/json.ts";
import { percentDecode } from "../../../data/pointer.ts";
import { isObject } from "../../../data/values.ts";
import type { HttpResponse, ReportedRequest } from "../../report/run-report.ts";

const SEARCHED_LENGTH = 20_000;
const MOST_WORDS = 12;
const FEWEST_WORDS = 2;
const MESSAGE_KEY = /message|^(detail|error|errors|exception|msg|reason|title|description)$/i;
const LABEL = /^(error|stdout|stderr):?$/i;
const FRESH_VALUE = /tg[a-z]{8}/i;
const EXCEPTION_LINE = /\b[A-Z]\w{2,60}(?:Error|Exception): [^\n]*/g;
/**
 * What servers say for every crash alike, which tells one from another no better than the status
 * does.
 */
const CATCH_ALL =
  /^\W*\w+ (error|exception|failure|failed)\W*$|server error|internal error|(unexpected|unknown|unhandled) (error|exception)|went wrong|error (has )?occur|try again|contact |bad gateway|unavailable|time-?out/i;

/**
 * What the server says about a crash, without the values that differ between requests. Nothing if
 * it says too little.
 */
export function findCrashMessage(
  request: ReportedRequest,
  response: HttpResponse,
): string | undefined {
  const text = response.body.slice(0, SEARCHED_LENGTH);
  const parsed = tryParseJson(text);
  const messages =
    parsed === undefined
      ? [text.replace(/<br\s*\/?>|<\/\w+>/g, "\n").replace(/<[^<>]*>/g, "")]
      : listMessages(parsed);
  const exception = messages.flatMap((message) => message.match(EXCEPTION_LINE) ?? []).at(-1);
  // The rest of a page is its layout, which is the same for every crash.
  const isPage = parsed === undefined && text.trimStart().startsWith("<");
  const candidates = isPage ? [] : messages.filter((message) => !CATCH_ALL.test(message));
  const sentText = `${percentDecode(request.url)} ${request.body ?? ""}`;
  for (const message of exception === undefined ? candidates : [exception]) {
    const words = listStableWords(message, sentText);
    if (words.filter((word) => !LABEL.test(word)).length >= FEWEST_WORDS) {
      return words
        .slice(0, MOST_WORDS)
        .join(" ")
        .replace(/[:;,.]$/, "");
    }
  }
  return undefined;
}

function listMessages(value: unknown, depth = 0): string[] {
  if (typeof value === "string") {
    return [value];
  }
  if (depth > 3) {
    return [];
  }
  if (Array.isArray(value)) {
    return listMessages(value[0], depth + 1);
  }
  if (!isObject(value)) {
    return [];
  }
  return Object.keys(value)
    .filter((key) => MESSAGE_KEY.test(key))
    .flatMap((key) => listMessages(value[key], depth + 1));
}

/**
 * Drops what is quoted or bracketed, and each word that looks like an id, a path, a time or a value
 * of ours.
 */
function listStableWords(message: string, sentText: string): string[] {
  const [firstLine = ""] = message.trim().split("\n");
  const unquoted = firstLine
    .slice(0, 1000)
    .replace(/&#39;|&quot;/g, '"')
    .replace(
      /"[^"]*("|$)|(?<!\w)'[^']*('|$)|`[^`]*`|\[[^\]]*(\]|$)|\([^)]*(\)|$)|\{[^}]*(\}|$)/g,
      " ",
    );
  return unquoted.split(/\s+/).filter((word) => {
    const bare = word.replace(/[:;,.]+$/, "");
    const isPlainWord = /^[A-Za-z][A-Za-z.'_-]{0,39}$/.test(bare);
    const isOurs = FRESH_VALUE.test(bare);
    return (
      isPlainWord && !isOurs && !sentText.includes(`:"${bare}"`) && !sentText.includes(`=${bare}`)
    );
  });
}
