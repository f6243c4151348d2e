import { asList } from "../data/values.ts";
import { boundOf, nextMultiple, stepOf } from "../schema/bounds.ts";
import { integerRange } from "../schema/formats.ts";
import { type MergedSchema, propertySchema } from "../schema/merge.ts";
import { patternOf } from "../schema/pattern/pattern.ts";
import { type Kind, ownKinds } from "../schema/types.ts";
import { CERTAIN, certaintyOf } from "../schema/validation/fault.ts";
import { validate } from "../schema/validation/validate.ts";

/** Says why no value of one kind can be valid, if that can be told from the keywords. */
type Check = (view: MergedSchema) => string | undefined;

const CHECKS: Partial<Record<Kind, Check>> = {
  number: numberContradiction,
  string: (view) => crossedSizes(view, "minLength", "maxLength") ?? tooLongPattern(view),
  array: (view) =>
    crossedSizes(view, "minItems", "maxItems") ??
    crossedSizes(view, "minContains", "maxContains") ??
    tooFewDistinctItems(view),
  object: (view) => crossedSizes(view, "minProperties", "maxProperties") ?? impossibleRequired(view),
};

/** Why nothing satisfies a schema together with its `allOf` members. What is reported is sure; not all is found. */
export function contradictionIn(view: MergedSchema): string | undefined {
  if (view.type !== undefined && asList(view.type).length === 0) return 'the members of "allOf" have no type in common';
  const listed = view.const === undefined ? view.enum : [view.const];
  if (listed?.length === 0) return 'the members of "allOf" have no "enum" value in common';
  if (listed?.every((value) => certaintyOf(validate(view, value)) === CERTAIN)) {
    return `the other keywords refuse ${view.const === undefined ? 'every member of "enum"' : 'the value of "const"'}`;
  }
  const kinds = view.type === undefined ? view.$members.flatMap(ownKinds) : ownKinds(view);
  const causes = kinds.map((kind) => CHECKS[kind]?.(view));
  return causes.every((cause) => cause !== undefined) ? causes[0] : undefined;
}

type SizeKeyword = `${"min" | "max"}${"Length" | "Items" | "Contains" | "Properties"}`;

function crossedSizes(view: MergedSchema, least: SizeKeyword, most: SizeKeyword): string | undefined {
  const isCrossed = (view[least] ?? 0) > (view[most] ?? Infinity);
  return isCrossed ? `"${least}" ${view[least]} is above "${most}" ${view[most]}` : undefined;
}

function tooLongPattern({ pattern, maxLength = Infinity }: MergedSchema): string | undefined {
  const shortest = pattern === undefined ? 0 : (patternOf(pattern).root?.shortest ?? 0);
  return shortest > maxLength ? `"pattern" needs ${shortest} characters, and "maxLength" is ${maxLength}` : undefined;
}

function numberContradiction(view: MergedSchema): string | undefined {
  const [low, high, step] = [boundOf(view, -1), boundOf(view, 1), stepOf(view)];
  const [least = -Infinity, most = Infinity] = integerRange(view.format) ?? [];
  if ((low && low.value > most) || (high && high.value < least)) return `its bounds lie outside ${view.format}`;
  if (!low || !high) return undefined;
  const first = step === undefined ? low.value : nextMultiple(low.value, step, 1, low.isExclusive);
  const excludesEnd = high.isExclusive || (step === undefined && low.isExclusive);
  if (excludesEnd ? first < high.value : first <= high.value) return undefined;
  const wanted = step === undefined ? "number" : step === 1 ? "integer" : `multiple of ${step}`;
  const [above, below] = [low.isExclusive ? ">" : ">=", high.isExclusive ? "<" : "<="];
  return `no ${wanted} is ${above} ${low.value} and ${below} ${high.value}`;
}

function tooFewDistinctItems({ uniqueItems, minItems = 0, items, prefixItems }: MergedSchema): string | undefined {
  const choices = uniqueItems && items && !items.nullable && !prefixItems ? items.enum?.length : undefined;
  if (choices === undefined || choices >= minItems) return undefined;
  return `"minItems" asks for ${minItems} distinct items, and "enum" has ${choices}`;
}

function impossibleRequired(view: MergedSchema): string | undefined {
  const { required = [], maxProperties = Infinity } = view;
  if (required.length > maxProperties) return `"required" lists more than "maxProperties" allows`;
  const forbidden = required.find((name) => propertySchema(view, name) === false);
  return forbidden === undefined ? undefined : `the property "${forbidden}" is required, but not allowed`;
}
