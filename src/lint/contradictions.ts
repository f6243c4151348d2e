import { asList } from "../data/values.ts";
import { type Bound, computeStep, findBound, nextMultiple } from "../schema/bounds.ts";
import { integerRange } from "../schema/formats.ts";
import { type MergedSchema, propertySchema } from "../schema/merge.ts";
import { compilePattern } from "../schema/pattern/pattern.ts";
import { type Kind, ownKinds } from "../schema/types.ts";
import { CERTAIN, findHighestCertainty } from "../schema/validation/fault.ts";
import { validate } from "../schema/validation/validate.ts";

/** Says why no value of one kind can be valid, if that can be told from the keywords. */
type ContradictionFinder = (schema: MergedSchema) => string | undefined;

/** What a number must be a multiple of, if anything. */
type NumberStep = number | bigint | undefined;

const CHECKS: Partial<Record<Kind, ContradictionFinder>> = {
  number: checkNumberRange,
  string: (schema) =>
    checkSizeRange(schema, "minLength", "maxLength") ?? checkPatternLength(schema),
  array: (schema) =>
    checkSizeRange(schema, "minItems", "maxItems") ??
    checkSizeRange(schema, "minContains", "maxContains") ??
    checkDistinctItems(schema),
  object: (schema) =>
    checkSizeRange(schema, "minProperties", "maxProperties") ?? checkRequired(schema),
};

/**
 * Why no value satisfies a schema and its `allOf` members. Each reason is certain, but some go
 * unnoticed.
 */
export function findContradiction(schema: MergedSchema): string | undefined {
  const hasNoType = schema.type !== undefined && asList(schema.type).length === 0;
  if (hasNoType) {
    return 'the members of "allOf" have no type in common';
  }
  return checkListedValues(schema) ?? checkEachKind(schema);
}

function checkListedValues(schema: MergedSchema): string | undefined {
  const listed = schema.const === undefined ? schema.enum : [schema.const];
  if (listed === undefined) {
    return undefined;
  }
  if (listed.length === 0) {
    return 'the members of "allOf" have no "enum" value in common';
  }
  const isRefused = (value: unknown): boolean =>
    findHighestCertainty(validate(schema, value)) === CERTAIN;
  if (!listed.every(isRefused)) {
    return undefined;
  }
  const refused = schema.const === undefined ? 'every member of "enum"' : 'the value of "const"';
  return `the other keywords refuse ${refused}`;
}

/** A schema that allows several kinds of value is impossible only if each of them is. */
function checkEachKind(schema: MergedSchema): string | undefined {
  const kinds = schema.type === undefined ? schema.$members.flatMap(ownKinds) : ownKinds(schema);
  const causes = kinds.map((kind) => CHECKS[kind]?.(schema));
  return causes.every((cause) => cause !== undefined) ? causes[0] : undefined;
}

type SizeKeyword = `${"min" | "max"}${"Length" | "Items" | "Contains" | "Properties"}`;

function checkSizeRange(
  schema: MergedSchema,
  least: SizeKeyword,
  most: SizeKeyword,
): string | undefined {
  const isCrossed = (schema[least] ?? 0) > (schema[most] ?? Infinity);
  return isCrossed ? `"${least}" ${schema[least]} is above "${most}" ${schema[most]}` : undefined;
}

function checkPatternLength({ pattern, maxLength = Infinity }: MergedSchema): string | undefined {
  const shortest = pattern === undefined ? 0 : (compilePattern(pattern).root?.shortest ?? 0);
  return shortest > maxLength
    ? `"pattern" needs ${shortest} characters, and "maxLength" is ${maxLength}`
    : undefined;
}

function checkNumberRange(schema: MergedSchema): string | undefined {
  const low = findBound(schema, -1);
  const high = findBound(schema, 1);
  const [least = -Infinity, most = Infinity] = integerRange(schema.format) ?? [];
  const isOutsideFormat = (low && low.value > most) || (high && high.value < least);
  if (isOutsideFormat) {
    return `its bounds lie outside ${schema.format}`;
  }

  const step = computeStep(schema);
  if (!low || !high || hasValueBetween(low, high, step)) {
    return undefined;
  }
  const above = low.isExclusive ? ">" : ">=";
  const below = high.isExclusive ? "<" : "<=";
  return `no ${describeStep(step)} is ${above} ${low.value} and ${below} ${high.value}`;
}

function hasValueBetween(low: Bound, high: Bound, step: NumberStep): boolean {
  const first = step === undefined ? low.value : nextMultiple(low.value, step, 1, low.isExclusive);
  const excludesEnd = high.isExclusive || (step === undefined && low.isExclusive);
  return excludesEnd ? first < high.value : first <= high.value;
}

function describeStep(step: NumberStep): string {
  if (step === undefined) {
    return "number";
  }
  return step === 1 ? "integer" : `multiple of ${step}`;
}

function checkDistinctItems({
  uniqueItems,
  minItems = 0,
  items,
  prefixItems,
}: MergedSchema): string | undefined {
  const choices =
    uniqueItems && items && !items.nullable && !prefixItems ? items.enum?.length : undefined;
  if (choices === undefined || choices >= minItems) {
    return undefined;
  }
  return `"minItems" asks for ${minItems} distinct items, and "enum" has ${choices}`;
}

function checkRequired(schema: MergedSchema): string | undefined {
  const { required = [], maxProperties = Infinity } = schema;
  if (required.length > maxProperties) {
    return `"required" lists more than "maxProperties" allows`;
  }
  const forbidden = required.find((name) => propertySchema(schema, name) === false);
  return forbidden === undefined
    ? undefined
    : `the property "${forbidden}" is required, but not allowed`;
}
