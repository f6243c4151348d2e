import { printable, wellFormed } from "../../../data/escapes.ts";
import { tryParseJson } from "../../../data/json.ts";
import { percentDecode } from "../../../data/pointer.ts";
import { isContainer } from "../../../data/values.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import type { HttpResponse, ReportedRequest } from "../../client/http-messages.ts";

const SEARCHED_LENGTH = 20_000;
const LONGEST_QUOTE = 140;
const FEWEST_WORDS = 2;
/** So many words of an error's end tell its cause. What stands before them is where it happened. */
const WORDS_OF_A_CAUSE = 3;
const MESSAGE_KEY = /message|^(detail|error|errors|exception|msg|reason|title|description)$/i;
const EXCEPTION_LINE = /\b[A-Z]\w{2,60}(?:Error|Exception): [^\n]*/g;
const CLAUSE_END = /(?<=: | - )(?![^[({]*[\])}])/;
/** A last sentence that only lists what would have been right says nothing of the cause. */
const CLOSING_LIST = /\. [\w ]{1,40}: (\w+, ){3}.*$/;
const VARYING = new RegExp(
  `[^\\s'"(\\[{=]*(${ANY_MARK.source}|[\\da-f]{8}-[\\da-f-]{27}|\\b[\\da-f]{20,}|\\d{5,}|/tmp/)[^\\s'")\\]},]*`,
  "gi",
);

/**
 * What servers say for every crash alike, which tells one from another no better than the status
 * does.
 */
const CATCH_ALL =
  /^\W*\w+[ _](error|exception|failure|failed)\W*$|server error|internal error|(unexpected|unknown|unhandled) (error|exception)|went wrong|error (has )?occur|try again|contact |bad gateway|unavailable|time-?out|server log|\blogs? for\b/i;

export interface CrashMessage {
  /** The same for all crashes with one cause. */
  readonly cause: string;
  /** The server's words, with `…` for the values of this run. */
  readonly quote: string;
}

/** What the server says about a crash. Nothing if it says too little. */
export function findCrashMessage(
  request: ReportedRequest,
  response: HttpResponse,
): CrashMessage | undefined {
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
  const causes = (exception === undefined ? candidates : [exception]).map((one) =>
    readCause(one, sentText),
  );
  return causes.find(({ cause }) => cause.split(" ").length >= FEWEST_WORDS);
}

function listMessages(value: unknown, depth = 0): string[] {
  if (typeof value === "string") {
    return [value];
  }
  if (depth > 3 || !isContainer(value)) {
    return [];
  }
  if (Array.isArray(value)) {
    return listMessages(value[0], depth + 1);
  }
  return Object.keys(value)
    .filter((key) => MESSAGE_KEY.test(key))
    .flatMap((key) => listMessages(value[key], depth + 1));
}

/** Each layer of a server puts its own words, or its query, before the error that it passes on. */
function readCause(message: string, sentText: string): CrashMessage {
  const [line = ""] = message.trim().split("\n");
  const clauses = line
    .slice(0, 4000)
    .replace(CLOSING_LIST, ".")
    .replace(/&#39;|&#x27;/g, "'")
    .replaceAll("&quot;", '"')
    .split(CLAUSE_END);
  let start = clauses.length - 1;
  const listWords = (): string[] => listStableWords(clauses.slice(start).join(""), sentText);
  while (start > 0 && listWords().length < WORDS_OF_A_CAUSE) {
    start--;
  }
  // The name of an exception belongs to what it says.
  const from = /^\w+(Error|Exception): $/.test(clauses[start - 1] ?? "") ? start - 1 : start;
  const spoken = clauses.slice(from).join("").trim().replace(VARYING, "…");
  const quote =
    spoken.length > LONGEST_QUOTE
      ? `${spoken.slice(0, LONGEST_QUOTE).replace(/\s+\S*$/, "")} …`
      : spoken;
  return { cause: listWords().slice(0, 12).join(" "), quote: wellFormed(printable(quote)) };
}

/**
 * Drops what is bracketed, each quoted text but the name of some code, and each word that looks
 * like an id, a path, a time or a value of ours.
 */
function listStableWords(text: string, sentText: string): string[] {
  const unquoted = text
    .replace(/"([\w$]+(?:\.[\w$]+)+)\([^"]*\)"/g, " $1 ")
    .replace(
      /"[^"]*("|$)|(?<!\w)'[^']*('|$)|`[^`]*`|\[[^\]]*(\]|$)|\([^)]*(\)|$)|\{[^}]*(\}|$)/g,
      " ",
    );
  return unquoted
    .split(/\s+/)
    .map((word) => word.replace(/[:;,.]+$/, ""))
    .filter(
      (word) =>
        /^[A-Za-z][A-Za-z.'_-]{0,99}(\/[a-z]+)?$/.test(word) &&
        !/^(errors?|stdout|stderr)$/i.test(word) &&
        !ANY_MARK.test(word) &&
        ![`:"${word}"`, `=${word}&`, `=${word} `].some((sent) => sentText.includes(sent)),
    );
}
