import type { FreshSource } from "../../../resources/requests/fresh-values.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { normaliseName, splitWords } from "../../../resources/words.ts";

const ONE_PIXEL_PNG =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGMwTpsJAAICATNWh+JUAAAAAElFTkSuQmCC";

/** Values of common formats that documents name only in prose. */
const VALUES_BY_TOPIC: readonly (readonly [topic: RegExp, values: readonly string[]])[] = [
  [/colou?r/, ["#336699", "336699"]],
  [/time ?zone|\btz\b/, ["UTC"]],
  [/\bcron\b/, ["0 0 1 1 *"]],
  [
    /\bdate\b|timestamp|deadline|expir|\bdue\b| at$|rfc ?3339|iso ?8601/,
    ["2099-01-01T00:00:00Z", "2099-01-01"],
  ],
  [/duration|interval/, ["1h", "PT1H"]],
  [/currency/, ["EUR"]],
  [/country/, ["DE"]],
  [/locale|language/, ["en", "en-US"]],
  [/phone/, ["+12025550123"]],
  [/\bcidr\b|\bprefix\b|subnet/, ["192.0.2.0/24"]],
  [/\bip\b|ipv4/, ["192.0.2.1"]],
  [/mime|content type|media type/, ["application/json", "json"]],
  [/algorithm/, ["sha256", "hmac-sha256", "HS256"]],
  [/\b(image|avatar|picture|photo|logo)\b/, [ONE_PIXEL_PNG]],
  [/\b(domain|host ?name|fqdn|dns)\b/, ["example.com", "example.com."]],
  [/\bresolve/, ["https://192.0.2.1/"]],
  [/version/, ["1.0.0"]],
  [/\bjson\b/, ["{}"]],
];

const QUOTED = /["'`“‘]([^"'`“”‘’\s][^"'`“”‘’]{0,60})["'`”’]/g;
const INTRODUCED =
  /(?:e\.g\.|example|such as|one of|allowed values?|valid (?:values?|options?)|possible values?)(?: are| is)?[:,]?\s*[[(]?([^\n;)\]]+)/gi;

/** The values that a message or a description quotes or lists. */
export function readQuotedValues(text: string): string[] {
  const quoted = [...text.matchAll(QUOTED)].map(([, value = ""]) => value);
  const listed = [...text.matchAll(INTRODUCED)].flatMap(([, list = ""]) =>
    list.split(/,|\||\s+or\s+|\s+/),
  );
  const bare = listed
    .map((item) => item.replace(/^["'`]|["'`.]+$/g, ""))
    .filter((item) => item !== "");
  return [...new Set([...quoted, ...bare])];
}

export function guessByTopic({ name, description }: Input, message: string): string[] {
  const texts = [splitWords(name).join(" "), `${description} ${message}`.toLowerCase()];
  return texts.flatMap((text) =>
    VALUES_BY_TOPIC.filter(([topic]) => topic.test(text)).flatMap(([, values]) => values),
  );
}

const ALLOWED =
  /(?:one of|allowed values?|valid (?:values?|options?|choices)|expected|should be|must be)\b/i;

/** The values that a refusal asks for in so many words: a container, one of a list, or a date ahead or past. */
export function readStatedValues({ name }: Input, message: string): unknown[] {
  const container = /\b(?:must be|should be|expected) (?:an? )?(dict|object|map|list|array)/i.exec(
    message,
  )?.[1];
  if (container !== undefined) {
    return /list|array/i.test(container) ? [[]] : [{ text: "text" }, {}];
  }
  if (/\b(future|ahead|upcoming)\b|in the past|(later than|after) (now|today)/i.test(message)) {
    const isPast = /(must|should) be in the past|(not|n't) be in the future/i.test(message);
    const year = new Date().getUTCFullYear() + (isPast ? -1 : 1);
    return [`${year}-06-01T12:00:00Z`, `${year}-06-01`];
  }
  const start = ALLOWED.exec(message)?.index;
  const rest =
    start === undefined ? "" : message.slice(start).replace(/,? (but )?(received|got)\b.*/s, "");
  return readQuotedValues(rest)
    .filter((value) => normaliseName(value) !== normaliseName(name))
    .slice(0, 2);
}

export function readLengthLimits(message: string): FreshSource["limits"] {
  if (!/character|length|chars\b|\blong\b|\bshort\b|size must/i.test(message)) {
    return undefined;
  }
  const read = (pattern: RegExp): number | undefined => {
    const digits = pattern.exec(message)?.[1];
    return digits === undefined ? undefined : Number(digits);
  };
  const minLength = read(
    /(?:at least|min(?:imum)?\b\D{0,20}|between|fewer than|shorter than|exactly) ?'?(\d{1,3})\b/i,
  );
  const maxLength = read(
    /(?:at most|max(?:imum)?\b\D{0,20}|between \d+ and|more than|longer than|exceed|exactly) ?'?(\d{1,4})\b/i,
  );
  if (minLength === undefined) {
    return maxLength === undefined ? undefined : { maxLength };
  }
  return maxLength === undefined ? { minLength } : { minLength, maxLength };
}
