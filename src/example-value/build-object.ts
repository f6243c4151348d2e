import { type JsonObject, own, setOwn } from "../data/values.ts";
import { conjoin, isReadOnly } from "../schema/conjunction.ts";
import { type MergedSchema, merge, propertySchema } from "../schema/merge.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import { findTags } from "./discriminator.ts";
import { spareNames, usableNames } from "./property-names.ts";
import type { ValueContext } from "./value-context.ts";

const MOST_ROUNDS = 8;
const MOST_MISSES = 50;

/**
 * The plainest object of a view that also has the `wanted` properties, and whatever those bring
 * with them. A property that has no valid value is left out, so the result may be invalid.
 */
export function buildObject(
  view: MergedSchema,
  wanted: readonly string[],
  variation: number,
  context: ValueContext,
): JsonObject {
  let active = view;
  let object = fill(active, wanted, variation, context);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const added = findNewConsequences(active, object);
    if (added.length === 0) {
      break;
    }
    active = merge(added.reduce(conjoin, active));
    object = fill(active, [...wanted, ...Object.keys(object)], variation, context);
  }
  return object;
}

/** Adds valid properties until the object has `size` of them, as far as that can be done. */
export function growObject(
  view: MergedSchema,
  object: JsonObject,
  size: number,
  context: ValueContext,
  variation = 0,
): JsonObject {
  let missing = size - Object.keys(object).length;
  if (missing <= 0 || size > context.limits.maxItems) {
    return object;
  }
  const grown = { ...object };
  let misses = 0;
  for (const name of spareNames(view, object, context)) {
    const value = hasDependents(view, name, grown)
      ? undefined
      : propertyValue(view, name, variation, context);
    if (value === undefined) {
      misses++;
    } else if (!Object.hasOwn(grown, name)) {
      setOwn(grown, name, value);
      missing--;
    }
    if (missing === 0 || misses > MOST_MISSES) {
      break;
    }
  }
  return grown;
}

function hasDependents(view: MergedSchema, name: string, object: JsonObject): boolean {
  return view.$members.some((member) =>
    own(member.dependentRequired, name)?.some((other) => !Object.hasOwn(object, other)),
  );
}

function fill(
  view: MergedSchema,
  wanted: readonly string[],
  variation: number,
  context: ValueContext,
): JsonObject {
  const tags = findTags(view);
  const needed = [...(view.required ?? []), ...tags.keys()].filter((name) =>
    belongsInMessage(view, name, context),
  );
  const names = new Set([...needed, ...wanted, ...chosenOptionalNames(view, context)]);
  const object: JsonObject = {};
  // The loop also comes to the names that it adds.
  for (const name of names) {
    const value = findValidTag(view, name, tags) ?? propertyValue(view, name, variation, context);
    if (value === undefined) {
      continue;
    }
    setOwn(object, name, value);
    for (const member of view.$members) {
      for (const dependent of own(member.dependentRequired, name) ?? []) {
        names.add(dependent);
      }
    }
  }
  // An empty object leaves no trace in a text, and has no variations.
  const needsProperty = context.purpose === "text" || variation > 0;
  const size = Math.max(view.minProperties ?? 0, needsProperty ? 1 : 0);
  return growObject(view, object, size, context, variation);
}

/** A request has no read-only properties, and a response has no write-only ones. */
function belongsInMessage(view: MergedSchema, name: string, { purpose }: ValueContext): boolean {
  const property = own(view.properties, name) ?? {};
  return purpose === "response" ? property.writeOnly !== true : !isReadOnly(property);
}

function findValidTag(
  view: MergedSchema,
  name: string,
  tags: ReadonlyMap<string, string>,
): string | undefined {
  const tag = tags.get(name);
  if (tag === undefined) {
    return undefined;
  }
  const schema = propertySchema(view, name);
  return schema && isValid(schema, tag) ? tag : undefined;
}

function chosenOptionalNames(view: MergedSchema, context: ValueContext): string[] {
  const { fullExample, includeOptionalExampleProperties } = context.settings;
  if (!fullExample && !includeOptionalExampleProperties && view.$overrides === undefined) {
    return [];
  }
  const hasExample = (name: string): boolean => {
    const schema = merge(own(view.properties, name) ?? {});
    return (schema.example ?? schema.examples?.[0]) !== undefined;
  };
  const chosen = usableNames(view, context).filter(
    (name) =>
      fullExample ||
      view.$overrides?.below.has(name) ||
      (includeOptionalExampleProperties && hasExample(name)),
  );
  if (view.maxProperties === undefined) {
    return chosen;
  }
  const optional = chosen.filter((name) => !view.required?.includes(name));
  return optional.slice(0, Math.max(0, view.maxProperties - (view.required?.length ?? 0)));
}

function propertyValue(
  view: MergedSchema,
  name: string,
  variation: number,
  context: ValueContext,
): unknown {
  const schema = propertySchema(view, name);
  const varied = context.valid(schema, variation);
  return varied === undefined && variation > 0 ? context.valid(schema, 0) : varied;
}

/**
 * The schemas that apply because of what the object holds, and that are not members of the view
 * yet.
 */
function findNewConsequences(view: MergedSchema, object: JsonObject): Schema[] {
  if (view.if === undefined && view.dependentSchemas === undefined) {
    return [];
  }
  const found = view.$members.flatMap((member) => [
    member.if && (isValid(member.if, object) ? member.then : member.else),
    ...Object.keys(member.dependentSchemas ? object : {}).map((name) =>
      own(member.dependentSchemas, name),
    ),
  ]);
  return [...found, view.$unions[0]?.[0]].filter(
    (schema): schema is Schema => !!schema && !view.$members.includes(schema),
  );
}
