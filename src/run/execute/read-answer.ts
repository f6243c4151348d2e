import { getOrPut } from "../../data/collections.ts";
import { tryParseJson } from "../../data/json.ts";
import { percentDecode } from "../../data/pointer.ts";
import type { JsonObject } from "../../data/values.ts";
import { isObject } from "../../data/values.ts";
import { headerIn } from "../../http/headers.ts";
import type { Pair } from "../../http/text.ts";
import type { Resource } from "../../resources/model.ts";
import { readRecords } from "../../resources/records.ts";
import type { HttpResponse } from "../client/http-messages.ts";
import { isLongKey } from "../journal/owned-item.ts";

/** How much of an answer is read in search of ids, whatever `maxResponseBytes` says. */
export const MOST_BYTES_FOR_IDS = 8 * 1024 * 1024;
/** Of a larger answer, only the start of each list and text is kept. */
const LONGEST_KEPT_ANSWER = 128 * 1024;
const MOST_KEPT_MEMBERS = 4;
const MOST_KEPT_FIELDS = 300;
const LONGEST_KEPT_TEXT = 2000;

export interface ReadAnswer {
  readonly answer: unknown;
  readonly records: readonly JsonObject[];
}

export function readAnswer({ body, truncated }: HttpResponse, noun: string): ReadAnswer {
  const answer = truncated ? undefined : tryParseJson(body);
  return { answer, records: readRecords(answer, noun) };
}

/** The same in a size that is fit to keep for the rest of the run. */
export function readLastingAnswer(response: HttpResponse, noun: string): ReadAnswer {
  if (response.body.length <= LONGEST_KEPT_ANSWER && !response.truncated) {
    return readAnswer(response, noun);
  }
  const answer = readShortened(response);
  return { answer, records: readRecords(answer, noun) };
}

const shortenedAnswers = new WeakMap<HttpResponse, unknown>();

function readShortened(response: HttpResponse): unknown {
  const { body, truncated } = response;
  return getOrPut(shortenedAnswers, response, () =>
    truncated ? undefined : shorten(tryParseJson(body)),
  );
}

/** The start of a large response. `readLastingAnswer` reads the same from it as from the whole. */
export function cutResponse(response: HttpResponse): HttpResponse {
  const cut = { ...response, body: copyStart(response.body, LONGEST_KEPT_ANSWER), truncated: true };
  shortenedAnswers.set(cut, readShortened(response));
  return cut;
}

/** A copy that shares no text with the whole answer, which can then be freed. */
export function shorten(value: unknown): unknown {
  if (Array.isArray(value)) {
    return value.slice(0, MOST_KEPT_MEMBERS).map(shorten);
  }
  if (isObject(value)) {
    const entries = Object.entries(value).slice(0, MOST_KEPT_FIELDS);
    return Object.fromEntries(entries.map(([key, member]) => [key, shorten(member)]));
  }
  return typeof value === "string" ? copyStart(value, LONGEST_KEPT_TEXT) : value;
}

/** A slice would keep the whole text alive. */
export function copyStart(text: string, length: number): string {
  return Buffer.from(text.slice(0, length), "utf16le").toString("utf16le");
}

/** Why an accepted answer has no records. */
export function describeEmptyAnswer({ body, truncated }: HttpResponse): string {
  if (truncated) {
    return `answered with more than ${MOST_BYTES_FOR_IDS / 1024 / 1024} MB, or without an end`;
  }
  if (body.trim() === "") {
    return "answered with no body";
  }
  return tryParseJson(body) === undefined
    ? "answered with something that is not JSON"
    : "listed none";
}

/**
 * What the headers of an answer tell about an item. The end of a `Location` is its id only if the
 * rest fits the item's path, since it may as well name a job or the list.
 */
export function readHeaderFields(headers: readonly Pair[], resource: Resource): JsonObject {
  const [location, etag] = [headerIn(headers, "location"), headerIn(headers, "etag")];
  const segments = (location ?? "")
    .replace(/[?#].*/s, "")
    .split("/")
    .filter(Boolean);
  const id = percentDecode(segments.at(-1) ?? "");
  const holder = resource.id.split("/").findLast((segment) => !segment.includes("{"));
  const fits = segments.at(-1 - resource.keys.length) === holder || /^\d+$/.test(location ?? "");
  return {
    ...readValueHeaders(headers),
    ...(id !== "" && (fits || isLongKey(id)) && { id }),
    ...(location && { location }),
    ...(etag && { etag }),
  };
}

/** The headers by which a server hands out a value, such as `X-Upload-Id`, under their plain names. */
export function readValueHeaders(headers: readonly Pair[]): JsonObject {
  const isValue = (name: string): boolean =>
    /-(id|key|version|revision)$/i.test(name) && !/request|trace|correlation|api-|span/i.test(name);
  const fields = headers.filter(([name]) => isValue(name));
  return Object.fromEntries(fields.map(([name, value]) => [name.replace(/^x-/i, ""), value]));
}
