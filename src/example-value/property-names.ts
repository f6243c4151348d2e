import { type JsonObject, own } from "../data/values.ts";
import { conjoin, isReadOnly } from "../schema/conjunction.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { mayMatchPattern } from "../schema/validation/check-object.ts";
import { isValid } from "../schema/validation/validate.ts";
import { ANY, type Schema } from "../spec/schema.ts";
import type { ValueContext } from "./value-context.ts";

const SPARE_TRIES = 30;
const STRING: Schema = { type: "string" };

/** The declared properties that a value for this purpose may have. */
export function usableNames(view: MergedSchema, { purpose, settings }: ValueContext): string[] {
  return Object.entries(view.properties ?? {})
    .filter(
      ([, schema]) =>
        (purpose === "response" || !isReadOnly(schema)) &&
        (settings.includeWriteOnly || !schema.writeOnly),
    )
    .map(([name]) => name);
}

/**
 * Legal names that the view does not declare. With a pattern they match it; without, they match
 * none.
 */
export function* freshNames(
  view: MergedSchema,
  context: ValueContext,
  pattern?: string,
): Iterable<string> {
  const legal = view.propertyNames ?? ANY;
  const source = conjoin(pattern === undefined ? STRING : { type: "string", pattern }, legal);
  const given = new Set<string>();
  const isFresh = (name: unknown): name is string =>
    typeof name === "string" &&
    !given.has(name) &&
    own(view.properties, name) === undefined &&
    isValid(source, name) &&
    (pattern !== undefined || !view.$members.some((member) => mayMatchPattern(member, name)));
  for (let i = 0, misses = 0; misses < SPARE_TRIES; i++) {
    const plain = `additionalProperty${i === 0 ? "" : i + 1}`;
    const name = pattern === undefined && isFresh(plain) ? plain : context.valid(source, i);
    if (isFresh(name)) {
      given.add(name);
      yield name;
    } else {
      misses++;
    }
  }
}

/**
 * Names with which an object can grow: the declared ones, then those that a pattern or the rest
 * allow.
 */
export function* spareNames(
  view: MergedSchema,
  object: JsonObject,
  context: ValueContext,
): Iterable<string> {
  const isSpare = (name: string): boolean => !Object.hasOwn(object, name);
  yield* usableNames(view, context).filter(isSpare);
  const patterns = Object.keys(view.patternProperties ?? {});
  const isOpen = view.additionalProperties !== false && view.unevaluatedProperties !== false;
  for (const pattern of isOpen ? [undefined, ...patterns] : patterns) {
    for (const name of freshNames(view, context, pattern)) {
      if (isSpare(name)) {
        yield name;
      }
    }
  }
}
