import { pointerSteps } from "../data/pointer.ts";
import { isObject, type JsonObject, own, without } from "../data/values.ts";

/**
 * A value that a rule offered. A large object that differs from its base under one key is kept as
 * that difference.
 */
export type OfferedValue =
  | { readonly kind: "whole"; readonly value: unknown }
  | {
      readonly kind: "change";
      readonly base: JsonObject;
      readonly key: string;
      readonly value: unknown;
    };

/** The valid objects and arrays around a place, from the innermost out. */
export interface Surroundings {
  readonly base: unknown;
  readonly key: string | number;
  readonly outer: Surroundings | undefined;
}

/** A value of a parameter or a body, which is put together only when it is needed. */
export interface ChangedValue {
  readonly offered: OfferedValue;
  readonly surroundings: Surroundings | undefined;
  /** Whether building it copies enough of the valid value that it is not worth keeping. */
  readonly isCostly: boolean;
}

/** A copy of less than this many characters of JSON takes no more memory than the recipe for it. */
export const COSTLY_SIZE = 2000;

/** A copy of the base with a value under one key. With `undefined`, the key is removed. */
function putInto(base: unknown, key: string | number, value: unknown): unknown {
  if (Array.isArray(base)) {
    return base.toSpliced(Number(key), 1, value);
  }
  const object = base as JsonObject;
  return value === undefined ? without(object, String(key)) : { ...object, [key]: value };
}

export function buildOffered(offered: OfferedValue): unknown {
  return offered.kind === "whole"
    ? offered.value
    : putInto(offered.base, offered.key, offered.value);
}

/** Puts a value into its surroundings: into all of them, or into those inside of `limit`. */
export function wrapValue(
  value: unknown,
  surroundings: Surroundings | undefined,
  limit?: Surroundings,
): unknown {
  let wrapped = value;
  for (let around = surroundings; around && around !== limit; around = around.outer) {
    wrapped = putInto(around.base, around.key, wrapped);
  }
  return wrapped;
}

export function buildValue({ offered, surroundings }: ChangedValue): unknown {
  return wrapValue(buildOffered(offered), surroundings);
}

/**
 * Keeps an object as a change of the base at `place`, a pointer into it, if that gives the very
 * same object again.
 */
export function keepAsChange(object: JsonObject, base: JsonObject, place: string): OfferedValue {
  const [key] = pointerSteps(place);
  if (key !== undefined) {
    const change = { kind: "change", base, key, value: own(object, key) } as const;
    if (hasSameEntries(object, buildOffered(change))) {
      return change;
    }
  }
  return { kind: "whole", value: object };
}

function hasSameEntries(object: JsonObject, other: unknown): boolean {
  if (!isObject(other)) {
    return false;
  }
  const [keys, otherKeys] = [Object.keys(object), Object.keys(other)];
  return (
    keys.length === otherKeys.length &&
    keys.every((key, i) => key === otherKeys[i] && object[key] === other[key])
  );
}
