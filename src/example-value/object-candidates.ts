import { findIn, getOrPut, memoize } from "../data/collections.ts";
import { type JsonObject, own } from "../data/values.ts";
import { conjoin, isReadOnly } from "../schema/conjunction.ts";
import { negated } from "../schema/derive.ts";
import { type MergedSchema, merge, propertySchema } from "../schema/merge.ts";
import { listFamily } from "../schema/types.ts";
import { validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import { buildObject } from "./build-object.ts";
import { findFirstSubtype } from "./discriminator.ts";
import { usableNames } from "./property-names.ts";
import type { ValueContext } from "./value-context.ts";

const MOST_NAMES_TRIED = 25;
const MOST_RIVALS = 10;

/** A value with unions of its own would start this search again, one level down. */
const isShallow = (schema: Schema | false): boolean =>
  schema !== false && !merge(schema).$unions.some((branches) => branches.length > MOST_RIVALS);

export interface ObjectRequest {
  /** Properties that it must have. */
  readonly wanted: readonly string[];
  readonly variation: number;
  /**
   * Whether wrong values will be made from it. Then it must fit no other branch, even with a
   * discriminator.
   */
  readonly isBase: boolean;
}

/**
 * Objects for a view, the plainest first. The later ones avoid its rivals: the other `oneOf`
 * branches, and `not`.
 */
export function* objectCandidates(
  view: MergedSchema,
  request: ObjectRequest,
  context: ValueContext,
): Iterable<JsonObject> {
  const { wanted, variation } = request;
  const subtype = findFirstSubtype(view);
  if (subtype) {
    yield buildObject(merge(conjoin(view, subtype)), wanted, variation, context);
  }
  const plain = buildObject(view, wanted, variation, context);
  yield plain;
  const rivals = listRivals(view);
  const fitting = rivals.filter((rival) => fits(rival, plain)).length;
  if (fitting === 0) {
    return;
  }
  const isSpare = (name: string): boolean =>
    !Object.hasOwn(plain, name) && isShallow(propertySchema(view, name));
  const spare = usableNames(view, context).filter(isSpare);
  for (const name of spare.slice(0, MOST_NAMES_TRIED)) {
    yield buildObject(view, [...wanted, name], variation, context);
  }
  if (fitting > MOST_RIVALS) {
    return;
  }
  const build = (distinct: MergedSchema): JsonObject =>
    buildObject(distinct, wanted, variation, context);
  let narrowed = view;
  let object = plain;
  for (let round = 0; round <= MOST_RIVALS; round++) {
    const rival = rivals.find((other) => fits(other, object));
    if (rival === undefined) {
      yield object;
      return;
    }
    const found = findIn(
      listDistinguishingViews(narrowed, rival, request, context),
      (distinct) => !fits(rival, build(distinct)),
    );
    if (found === undefined) {
      return;
    }
    narrowed = found;
    object = build(found);
  }
}

const fits = (schema: Schema, value: unknown): boolean => validate(schema, value).length === 0;

function listRivals({ $members }: MergedSchema): Schema[] {
  return $members.flatMap((member) => [
    ...(member.oneOf ?? []).filter((branch) => !$members.includes(branch)),
    ...(member.not ? [member.not] : []),
  ]);
}

const findKnownDistinctions = memoize((_: Schema) => new Map<string, Schema>());

/**
 * The view with one property made to have a value that the rival refuses. Declared ones come first.
 */
function* listDistinguishingViews(
  view: MergedSchema,
  rival: Schema,
  { wanted, isBase }: ObjectRequest,
  context: ValueContext,
): Iterable<MergedSchema> {
  const theirs = listFamily(rival).flatMap((member) => Object.entries(member.properties ?? {}));
  const isOurs = (name: string): boolean => own(view.properties, name) !== undefined;
  const rank = ([name]: [string, Schema]): number =>
    wanted.includes(name) ? 2 : Number(!isOurs(name));
  // A server that goes by the discriminator needs no help to choose, and may refuse another
  // branch's property.
  const mayBorrow =
    isBase || !view.$members.some(({ oneOf, discriminator }) => oneOf && discriminator);
  for (const [name, schema] of theirs
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_NAMES_TRIED)) {
    const ours = propertySchema(view, name);
    if (!ours || !(mayBorrow || isOurs(name)) || !isShallow(ours)) {
      continue;
    }
    if (ours === schema || isReadOnly(ours) || isReadOnly(schema)) {
      continue;
    }
    if (context.valid(conjoin(ours, negated(schema))) === undefined) {
      continue;
    }
    const distinction = getOrPut(findKnownDistinctions(schema), name, () => ({
      required: [name],
      properties: { [name]: negated(schema) },
    }));
    yield merge(conjoin(view, distinction));
  }
}
