import { findIn } from "../data/collections.ts";
import { type JsonObject, own } from "../data/values.ts";
import { conjoin, isReadOnly } from "../schema/conjunction.ts";
import { negated } from "../schema/derive.ts";
import { type MergedSchema, merge, propertySchema } from "../schema/merge.ts";
import { familyOf } from "../schema/types.ts";
import { validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import { buildObject } from "./build-object.ts";
import type { Building } from "./building.ts";
import { firstHeirOf } from "./discriminator.ts";
import { usableNames } from "./property-names.ts";

const MOST_NAMES_TRIED = 25;

/** Objects for a view, the plainest first. The later ones try to fit no schema that the value must not fit. */
export function* objectCandidates(
  view: MergedSchema,
  wanted: readonly string[],
  variation: number,
  building: Building,
): Iterable<JsonObject> {
  const heir = firstHeirOf(view);
  if (heir) yield buildObject(merge(conjoin(view, heir)), wanted, variation, building);
  const plain = buildObject(view, wanted, variation, building);
  yield plain;
  const rivals = rivalsOf(view).filter((rival) => fits(rival, plain));
  if (rivals.length === 0) return;
  const spare = usableNames(view, building).filter((name) => !Object.hasOwn(plain, name));
  for (const name of spare.slice(0, MOST_NAMES_TRIED)) yield buildObject(view, [...wanted, name], variation, building);
  let object: JsonObject | undefined = plain;
  for (const rival of rivals) {
    if (object && fits(rival, object)) object = findIn(spoiled(view, object, rival, wanted, building));
  }
  if (object) yield object;
}

const fits = (schema: Schema, value: unknown): boolean => validate(schema, value).length === 0;

function rivalsOf({ $members }: MergedSchema): Schema[] {
  return $members.flatMap((member) => [
    ...(member.oneOf ?? []).filter((branch) => !$members.includes(branch)),
    ...(member.not ? [member.not] : []),
  ]);
}

/** The object with one property set to a value that the view takes and the rival refuses. Declared ones come first. */
function* spoiled(
  view: MergedSchema,
  object: JsonObject,
  rival: Schema,
  wanted: readonly string[],
  building: Building,
): Iterable<JsonObject> {
  const theirs = familyOf(rival).flatMap((member) => Object.entries(member.properties ?? {}));
  const isOurs = ([name]: [string, Schema]): number => Number(own(view.properties, name) !== undefined);
  for (const [name, schema] of theirs.sort((a, b) => isOurs(b) - isOurs(a)).slice(0, MOST_NAMES_TRIED)) {
    const ours = propertySchema(view, name);
    if (!ours || ours === schema || isReadOnly(ours) || isReadOnly(schema) || wanted.includes(name)) continue;
    const value = building.valid(conjoin(ours, negated(schema)));
    if (value !== undefined && !fits(rival, { ...object, [name]: value })) yield { ...object, [name]: value };
  }
}
