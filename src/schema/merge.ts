import { memoize } from "../data/collections.ts";
import { asList, type JsonObject, own, sameValue, setOwn } from "../data/values.ts";
import { UnresolvedReferenceError } from "../spec/references.ts";
import {
  ANY,
  type Numeric,
  type Schema,
  type SchemaType,
  type ValueOverrides,
} from "../spec/schema.ts";
import { conjoin, conjoinAll, listAllOfMembers, unmerged } from "./conjunction.ts";
import { commonMultiple } from "./decimal.ts";
import { integerRange, stringFormat } from "./formats.ts";
import { memoizeOnSchema } from "./memoize-on-schema.ts";
import { compilePattern } from "./pattern/pattern.ts";
import { mayMatchPattern } from "./validation/check-object.ts";

/**
 * What a schema and its `allOf` members say together: the tightest of each bound, and each
 * property's schemas joined. Keywords that cannot be joined, such as a second `pattern`, are found
 * in `$members`.
 */
export interface MergedSchema extends Schema {
  readonly $whole: Schema;
  readonly $members: readonly Schema[];
  /** The branches of each `oneOf` and `anyOf` of which no branch is a member yet. */
  readonly $unions: readonly (readonly Schema[])[];
}

type Combine<K extends keyof Schema> = (
  a: NonNullable<Schema[K]>,
  b: NonNullable<Schema[K]>,
) => Schema[K];

const larger = <T extends Numeric>(a: T, b: T): T => (b > a ? b : a);
const smaller = <T extends Numeric>(a: T, b: T): T => (b < a ? b : a);
const either = (a: boolean, b: boolean): boolean => a || b;
const both = (a: Schema | false, b: Schema | false): Schema | false => a && b && conjoin(a, b);

/** For every other keyword, the first member that has it wins. */
const COMBINE: { [K in keyof Schema]?: Combine<K> } = {
  type: commonTypes,
  enum: (a, b) => a.filter((value) => b.some((other) => sameValue(value, other))),
  format: stricterFormat,
  minimum: larger,
  exclusiveMinimum: larger,
  minLength: larger,
  minItems: larger,
  minProperties: larger,
  maximum: smaller,
  exclusiveMaximum: smaller,
  maxLength: smaller,
  maxItems: smaller,
  maxProperties: smaller,
  multipleOf: commonMultiple,
  nullable: either,
  uniqueItems: either,
  readOnly: either,
  writeOnly: either,
  required: (a, b) => [...new Set([...a, ...b])],
  items: both,
  additionalProperties: both,
  propertyNames: conjoin,
  contains: conjoin,
  prefixItems: (a, b) => (b.length > a.length ? b : a),
  patternProperties: (a, b) => ({ ...a, ...b }),
};

const COMPOSITION = new Set(["allOf", "anyOf", "oneOf", "$advisory"]);

export function isMerged(schema: object): schema is MergedSchema {
  return (schema as Partial<MergedSchema>).$whole !== undefined;
}

export function merge(schema: Schema): MergedSchema {
  return isMerged(schema) ? schema : mergeOnce(schema);
}

const mergeOnce = memoizeOnSchema(($whole: Schema): MergedSchema => {
  const isPlain = !(
    $whole.allOf ||
    $whole.anyOf ||
    $whole.oneOf ||
    $whole.$advisory ||
    $whole.patternProperties ||
    $whole.$unresolved
  );
  if (isPlain) {
    return { ...$whole, $whole, $members: [$whole], $unions: [] };
  }
  const $members = listAllOfMembers($whole);
  const $unions: (readonly Schema[])[] = [];
  const draft: JsonObject = { $whole, $members, $unions };
  for (const member of $members) {
    if (member.$unresolved !== undefined) {
      throw new UnresolvedReferenceError(member.$unresolved);
    }
    for (const branches of [member.oneOf, member.anyOf]) {
      if (branches && !branches.some((branch) => $members.includes(branch))) {
        $unions.push(branches);
      }
    }
    absorb(draft, member);
  }
  const view = draft as unknown as MergedSchema;
  if ($members.length > 1 || view.patternProperties) {
    draft.properties = mergeProperties(view);
  }
  return view;
});

function absorb(draft: JsonObject, member: Schema): void {
  for (const key of Object.keys(member)) {
    if (COMPOSITION.has(key)) {
      continue;
    }
    const [earlier, later] = [draft[key], (member as JsonObject)[key]];
    const combine = own(COMBINE as Record<string, (a: unknown, b: unknown) => unknown>, key);
    if (earlier === undefined) {
      draft[key] = later;
    } else if (combine && later !== undefined) {
      draft[key] = combine(earlier, later);
    }
  }
}

/**
 * Prefers a format that is checked to one that is not, and of two integer formats the one that ends
 * first.
 */
function stricterFormat(first: string, second: string): string {
  if (stringFormat(first)) {
    return first;
  }
  const secondMaximum = integerRange(second)?.[1];
  if (secondMaximum === undefined) {
    return stringFormat(second) ? second : first;
  }
  const firstMaximum = integerRange(first)?.[1] ?? Infinity;
  return secondMaximum < firstMaximum ? second : first;
}

function commonTypes(
  a: SchemaType | readonly SchemaType[],
  b: SchemaType | readonly SchemaType[],
): Schema["type"] {
  const within = (list: readonly SchemaType[]) => (type: SchemaType) =>
    list.includes(type) || (type === "integer" && list.includes("number"));
  const common = [
    ...new Set([...asList(a).filter(within(asList(b))), ...asList(b).filter(within(asList(a)))]),
  ];
  return common.length === 1 ? common[0] : common;
}

function mergeProperties(view: MergedSchema): Record<string, Schema> | undefined {
  if (view.properties === undefined) {
    return undefined;
  }
  const merged: Record<string, Schema> = {};
  for (const member of view.$members) {
    for (const name of Object.keys(member.properties ?? {})) {
      const schema = !Object.hasOwn(merged, name) && joinProperty(view, name);
      if (schema) {
        setOwn(merged, name, schema);
      }
    }
  }
  return merged;
}

function joinProperty(view: MergedSchema, name: string): Schema | false {
  const schemas: (Schema | false | undefined)[] = [];
  let isEvaluated = false;
  for (const member of view.$members) {
    const declared = own(member.properties, name);
    const isNamed = declared !== undefined || mayMatchPattern(member, name);
    schemas.push(isNamed ? declared : member.additionalProperties);
    if (member.patternProperties) {
      schemas.push(...findMatchingSchemas(member.patternProperties, name));
    }
    isEvaluated ||= isNamed || member.additionalProperties !== undefined;
  }
  if (!isEvaluated && view.$unions.length === 0) {
    schemas.push(view.unevaluatedProperties);
  }
  return withOverrides(conjoinAll(schemas) ?? ANY, view.$overrides?.below.get(name));
}

function findMatchingSchemas(
  patternProperties: Readonly<Record<string, Schema>>,
  name: string,
): Schema[] {
  return Object.entries(patternProperties)
    .filter(([source]) => compilePattern(source).match(name) === "yes")
    .map(([, schema]) => schema);
}

/**
 * Everything that the object's members ask of this property; `false` where one of them forbids it.
 */
export function propertySchema(object: Schema, name: string): Schema | false {
  const view = merge(object);
  return own(view.properties, name) ?? joinProperty(view, name);
}

/**
 * Everything that the array's members ask of the item at this index; `false` where one of them
 * forbids it.
 */
export function itemSchema(array: Schema, index: number): Schema | false {
  const view = merge(array);
  const joined = conjoinAll(
    view.$members.map((member) => member.prefixItems?.[index] ?? member.items),
  );
  return withOverrides(
    joined ?? view.unevaluatedItems ?? ANY,
    view.$overrides?.below.get(String(index)),
  );
}

const createOverrideSchema = memoize(($overrides: ValueOverrides): Schema => ({ $overrides }));

export function withOverrides<T extends Schema | false>(
  schema: T,
  overrides: ValueOverrides | undefined,
): T | Schema {
  return schema && overrides ? conjoin(createOverrideSchema(overrides), unmerged(schema)) : schema;
}
