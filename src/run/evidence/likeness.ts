import type { JsonObject } from "../../data/values.ts";
import { isContainer } from "../../data/values.ts";
import { isScalar } from "../../resources/records.ts";

/** A time or a UUID that two records share is no accident. */
const TELLING = /\d\d:\d\d:\d\d|[\da-f]{8}-[\da-f-]{27}|^1\d{9,}(\.\d+)?$/i;
const SHARE_OF_EQUAL_FIELDS = 0.8;

function compare(known: JsonObject | undefined, read: JsonObject) {
  const shared = Object.keys(read).filter(
    (key) => key !== "etag" && isScalar(read[key]) && isScalar(known?.[key]),
  );
  const equal = shared.filter((key) => read[key] === known?.[key]);
  const isTelling = (key: string): boolean => TELLING.test(String(read[key]));
  return {
    mostlyAgree: shared.length > 0 && equal.length >= shared.length * SHARE_OF_EQUAL_FIELDS,
    hasTelling: shared.some(isTelling),
    agreeInTelling: equal.some(isTelling),
  };
}

/** Whether nothing speaks against two records being of one item. */
export function looksAlike(known: JsonObject | undefined, read: JsonObject): boolean {
  const { mostlyAgree, hasTelling, agreeInTelling } = compare(known, read);
  return mostlyAgree && hasTelling === agreeInTelling;
}

/** Whether two records have values that are no accident, and agree in none of them. */
export function isOtherRecord(known: JsonObject | undefined, read: JsonObject): boolean {
  const { hasTelling, agreeInTelling } = compare(known, read);
  return hasTelling && !agreeInTelling;
}

/** Whether two records agree in a value that is no accident, and in most others. */
export function isSameRecord(known: JsonObject | undefined, read: JsonObject): boolean {
  const { mostlyAgree, agreeInTelling } = compare(known, read);
  return mostlyAgree && agreeInTelling;
}

const TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d|^etag$/;

/** The fields that differ between two reads, but for counters, times and lists of members. */
export function listChangedFields(before: JsonObject, after: JsonObject): string[] {
  const isLasting = (value: unknown): boolean =>
    typeof value !== "number" && !isContainer(value) && !TIME.test(String(value));
  return Object.keys(before).filter(
    (key) =>
      !TIME.test(key) && before[key] !== after[key] && [before[key], after[key]].every(isLasting),
  );
}

const EXACT_TIME = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d\.\d*[1-9]|\d{10}(?!000)\d{3}$)/;
/** A time without a zone may be that of any. */
const NEAR_MS = 15 * 3600 * 1000;

const listExactTimes = (record: JsonObject): [string, string][] =>
  Object.entries(record).flatMap(([key, value]) =>
    isScalar(value) && EXACT_TIME.test(`${value}`) ? [[key, `${value}`]] : [],
  );

/** The times of about now that a new record has, to a fraction of a second, with their fields. */
export function listMoments(record: JsonObject): string[] {
  return listExactTimes(record)
    .filter(([, time]) => Math.abs((Number(time) || Date.parse(time)) - Date.now()) < NEAR_MS)
    .map((entry) => entry.join("="));
}

/** An item that has got a freed key since was made at another moment. */
export function showsMoment(record: JsonObject, moments: readonly string[] = []): boolean {
  return listExactTimes(record).some((entry) => moments.includes(entry.join("=")));
}
