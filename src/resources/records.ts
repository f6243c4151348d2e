import { childPointer, pointerSteps } from "../data/pointer.ts";
import { isContainer, isNumeric, isObject, type JsonObject, own } from "../data/values.ts";
import { countSharedWords, normaliseName, splitIdentifier, toNoun } from "./words.ts";

/** The keys under which APIs wrap what they answer with. */
export const ENVELOPE_KEY =
  /^(data|results?|items?|records|entries|content|values?|payload|_embedded|objects|rows|hits|list|elements)$/i;

export const IDENTIFYING_KEY = /^_?(id|uuid|uid|pk|name|slug|key)$/i;
const DEEPEST_ENVELOPE = 3;

export type Scalar = string | number | bigint;

export function isScalar(value: unknown): value is Scalar {
  return (typeof value === "string" && value !== "") || isNumeric(value);
}

/**
 * The things in an answer, out of their envelopes. A bare value becomes an object that has it as
 * its `id`.
 */
export function readRecords(answer: unknown, noun: string, depth = 0): JsonObject[] {
  if (Array.isArray(answer)) {
    return answer.flatMap(toRecords);
  }
  if (!isObject(answer)) {
    return toRecords(answer);
  }
  const content = depth < DEEPEST_ENVELOPE ? findEnvelopeContent(answer, noun) : undefined;
  return content === undefined ? [answer] : readRecords(content, noun, depth + 1);
}

function toRecords(value: unknown): JsonObject[] {
  if (isObject(value)) {
    return [value];
  }
  return isScalar(value) ? [{ id: value }] : [];
}

function findEnvelopeContent(answer: JsonObject, noun: string): unknown {
  const entries = Object.entries(answer);
  const isIdentifying = (key: string): boolean =>
    IDENTIFYING_KEY.test(key) || normaliseName(key) === normaliseName(`${noun}id`);
  if (entries.some(([key, value]) => isIdentifying(key) && isScalar(value))) {
    return undefined;
  }
  const containers = entries.filter(([, value]) => isContainer(value));
  const named =
    containers.find(([key]) => toNoun(key) === noun) ??
    containers.find(([key]) => ENVELOPE_KEY.test(key));
  if (named !== undefined) {
    return named[1];
  }
  const lists = containers.filter(([, value]) => Array.isArray(value) && value.some(isObject));
  if (lists.length === 1) {
    return lists[0]?.[1];
  }
  return entries.length === 1 ? containers[0]?.[1] : undefined;
}

/** What stands at a JSON pointer, whatever the letter case and the separators of the keys. */
export function readField(holder: unknown, pointer: string): unknown {
  let value = holder;
  for (const step of pointerSteps(pointer)) {
    if (!isContainer(value)) {
      return undefined;
    }
    const key = Object.hasOwn(value, step)
      ? step
      : Object.keys(value).find((name) => normaliseName(name) === normaliseName(step));
    value = key === undefined ? undefined : own(value as JsonObject, key);
  }
  return value;
}

/** Text that tells a record from the others of its list. */
export function readIdentity(record: JsonObject, noun = ""): string | undefined {
  const ids = ["/id", "/uuid", "/uid", "/pk", `/${noun} id`];
  for (const field of [...ids, "/key", "/slug", "/name", "/metadata/name", `/${noun}`]) {
    const value = readField(record, field);
    if (isScalar(value)) {
      return String(value);
    }
  }
  const firstId = Object.keys(record).find((key) => /(_id|Id)$/.test(key));
  return [firstId && record[firstId]].find(isScalar)?.toString();
}

/** A plain value in a record or a request, and where it stands. */
export interface Field {
  readonly pointer: string;
  readonly value: Scalar;
}

const DEEPEST_FIELD = 4;
const MOST_MEMBERS = 3;

/**
 * The fields that say something about the record itself. An inner object with an id of its own,
 * and each object in a list, is another thing.
 */
export function listOwnFields(record: JsonObject): Field[] {
  return collectFields(record, "", (inner, isInList) => !isInList && !hasId(inner));
}

/** The fields at any depth, the shallowest first. Of a list, only the first members count. */
export function listAllFields(record: JsonObject): Field[] {
  return collectFields(record, "", () => true);
}

const hasId = (record: JsonObject): boolean =>
  Object.keys(record).some((key) => /^[_@]?(id|uuid|pk)$/i.test(key));

function collectFields(
  holder: JsonObject | unknown[],
  pointer: string,
  isEntered: (inner: JsonObject, isInList: boolean) => boolean,
): Field[] {
  const isList = Array.isArray(holder);
  const [fields, innerFields]: [Field[], Field[]] = [[], []];
  for (const [key, value] of Object.entries(isList ? holder.slice(0, MOST_MEMBERS) : holder)) {
    const place = childPointer(pointer, key);
    if (isScalar(value)) {
      fields.push({ pointer: place, value });
    }
    const mayEnter = Array.isArray(value) || (isObject(value) && isEntered(value, isList));
    if (mayEnter && isContainer(value) && place.split("/").length <= DEEPEST_FIELD) {
      innerFields.push(...collectFields(value, place, isEntered));
    }
  }
  return [...fields, ...innerFields];
}

/** The name of a field, which for a member of a list is that of the list. */
export function readFieldName(pointer: string): string {
  return pointerSteps(pointer).findLast((step) => !/^\d+$/.test(step)) ?? "";
}

/** Servers may change the letter case of a name, or put a prefix before it. */
export function holdsMark(value: unknown, marks: readonly string[]): boolean {
  const text = isScalar(value) ? String(value).toLowerCase() : "";
  return marks.some((mark) => (/^\d+$/.test(mark) ? text === mark : text.includes(mark)));
}

export function showsMark(record: JsonObject, marks: readonly string[]): boolean {
  return marks.length > 0 && listOwnFields(record).some(({ value }) => holdsMark(value, marks));
}

/** The fields whose names are most like the wanted ones first, and then those that name something. */
export function rankFields(fields: readonly Field[], wanted: readonly string[]): Field[] {
  const score = ({ pointer }: Field): number =>
    2 * countSharedWords(wanted, pointer) +
    Number(splitIdentifier(readFieldName(pointer)).identifier !== undefined);
  return fields
    .map((field) => ({ field, score: score(field) }))
    .sort((a, b) => b.score - a.score)
    .map(({ field }) => field);
}
