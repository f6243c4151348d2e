import { pointerSteps } from "../data/pointer.ts";
import { isContainer, isNumeric, isObject, type JsonObject } from "../data/values.ts";
import { normaliseName, toNoun } from "./words.ts";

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
export function readEntities(answer: unknown, noun: string, depth = 0): JsonObject[] {
  if (Array.isArray(answer)) {
    return answer.flatMap(toEntity);
  }
  if (!isObject(answer)) {
    return toEntity(answer);
  }
  const content = depth < DEEPEST_ENVELOPE ? findEnvelopeContent(answer, noun) : undefined;
  return content === undefined ? [answer] : readEntities(content, noun, depth + 1);
}

function toEntity(value: unknown): JsonObject[] {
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
    const entries = Object.entries(value);
    const exact = entries.find(([key]) => key === step);
    value = (exact ?? entries.find(([key]) => normaliseName(key) === normaliseName(step)))?.[1];
  }
  return value;
}

/** Text that tells an entity from the others of its list. */
export function readIdentity(entity: JsonObject): string | undefined {
  const fields = ["/id", "/uuid", "/uid", "/pk", "/key", "/slug", "/name", "/metadata/name"];
  const ownId = Object.keys(entity).find((key) => /(_id|Id)$/.test(key));
  const values = [...fields.map((field) => readField(entity, field)), ownId && entity[ownId]];
  return values.find(isScalar)?.toString();
}
