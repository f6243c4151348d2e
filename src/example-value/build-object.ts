import { type JsonObject, own, setOwn } from "../data/values.ts";
import { conjoin, isReadOnly } from "../schema/conjunction.ts";
import { type MergedSchema, merge, propertySchema } from "../schema/merge.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import type { Building } from "./building.ts";
import { tagsOf } from "./discriminator.ts";
import { spareNames, usableNames } from "./property-names.ts";

const MOST_ROUNDS = 8;
const MOST_MISSES = 50;

/**
 * The plainest object of a view that also has the `wanted` properties, and whatever those bring with them.
 * A property that has no valid value is left out, so the result may be invalid.
 */
export function buildObject(
  view: MergedSchema,
  wanted: readonly string[],
  variation: number,
  building: Building,
): JsonObject {
  let active = view;
  let object = fill(active, wanted, variation, building);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const added = consequencesOf(active, object);
    if (added.length === 0) break;
    active = merge(added.reduce(conjoin, active));
    object = fill(active, [...wanted, ...Object.keys(object)], variation, building);
  }
  return object;
}

/** Adds valid properties until the object has `size` of them, as far as that can be done. */
export function growObject(
  view: MergedSchema,
  object: JsonObject,
  size: number,
  building: Building,
  variation = 0,
): JsonObject {
  let missing = size - Object.keys(object).length;
  if (missing <= 0 || size > building.limits.maxItems) return object;
  const grown = { ...object };
  let misses = 0;
  for (const name of spareNames(view, object, building)) {
    const value = hasDependents(view, name, grown) ? undefined : propertyValue(view, name, variation, building);
    if (value === undefined) misses++;
    else if (!Object.hasOwn(grown, name)) {
      setOwn(grown, name, value);
      missing--;
    }
    if (missing === 0 || misses > MOST_MISSES) break;
  }
  return grown;
}

function hasDependents(view: MergedSchema, name: string, object: JsonObject): boolean {
  return view.$members.some((member) =>
    own(member.dependentRequired, name)?.some((other) => !Object.hasOwn(object, other)),
  );
}

function fill(view: MergedSchema, wanted: readonly string[], variation: number, building: Building): JsonObject {
  const tags = tagsOf(view);
  const isAsked = (name: string): boolean =>
    building.purpose === "response" || !isReadOnly(own(view.properties, name) ?? {});
  const isHidden = (name: string): boolean =>
    building.purpose === "response" && own(view.properties, name)?.writeOnly === true;
  const needed = [...(view.required ?? []), ...tags.keys()].filter((name) => isAsked(name) && !isHidden(name));
  const names = new Set([...needed, ...wanted, ...chosenOptionalNames(view, building)]);
  const object: JsonObject = {};
  for (const name of names) {
    const [tag, schema] = [tags.get(name), propertySchema(view, name)];
    const value =
      tag !== undefined && schema && isValid(schema, tag) ? tag : propertyValue(view, name, variation, building);
    if (value === undefined) continue;
    setOwn(object, name, value);
    for (const member of view.$members) for (const other of own(member.dependentRequired, name) ?? []) names.add(other);
  }
  const mustShow = building.purpose === "text" || variation > 0;
  return growObject(view, object, Math.max(view.minProperties ?? 0, mustShow ? 1 : 0), building, variation);
}

function chosenOptionalNames(view: MergedSchema, building: Building): string[] {
  const { fullExample, includeOptionalExampleProperties } = building.settings;
  if (!fullExample && !includeOptionalExampleProperties && view.$pins === undefined) return [];
  const hasExample = (name: string): boolean => {
    const schema = merge(own(view.properties, name) ?? {});
    return (schema.example ?? schema.examples?.[0]) !== undefined;
  };
  const chosen = usableNames(view, building).filter(
    (name) => fullExample || view.$pins?.below.has(name) || (includeOptionalExampleProperties && hasExample(name)),
  );
  if (view.maxProperties === undefined) return chosen;
  const optional = chosen.filter((name) => !view.required?.includes(name));
  return optional.slice(0, Math.max(0, view.maxProperties - (view.required?.length ?? 0)));
}

function propertyValue(view: MergedSchema, name: string, variation: number, building: Building): unknown {
  const schema = propertySchema(view, name);
  const varied = building.valid(schema, variation);
  return varied === undefined && variation > 0 ? building.valid(schema, 0) : varied;
}

/** The schemas that apply because of what the object holds, and that are not members of the view yet. */
function consequencesOf(view: MergedSchema, object: JsonObject): Schema[] {
  if (view.if === undefined && view.dependentSchemas === undefined) return [];
  const found = view.$members.flatMap((member) => [
    member.if && (isValid(member.if, object) ? member.then : member.else),
    ...Object.keys(member.dependentSchemas ? object : {}).map((name) => own(member.dependentSchemas, name)),
  ]);
  return [...found, view.$unions[0]?.[0]].filter(
    (schema): schema is Schema => !!schema && !view.$members.includes(schema),
  );
}
