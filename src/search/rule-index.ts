import { getOrPut, memoize } from "../data/collections.ts";
import { isTypeOfAnyText } from "../proof/element.ts";
import type { SimpleSchemaValidationRule } from "../rules/schema-rule.ts";
import type { MergedSchema } from "../schema/merge.ts";

type Rules = readonly SimpleSchemaValidationRule[];

const indexOf = memoize((rules: Rules) => ({
  known: new Set(rules.flatMap(({ keywords = [] }) => keywords)),
  byKeywords: new Map<string, Rules>(),
}));

/** The rules that can have a case here: those that name a keyword of the view, and those that name none. */
export function rulesFor(view: MergedSchema, rules: Rules, isText: boolean): Rules {
  const { known, byKeywords } = indexOf(rules);
  let present = " ";
  for (const key in view) if (key !== "type" && known.has(key)) present += `${key} `;
  if (hasTypeToBreak(view, isText)) present += "type ";
  return getOrPut(byKeywords, present, () =>
    rules.filter(({ keywords }) => keywords?.some((keyword) => present.includes(` ${keyword} `)) ?? true),
  );
}

/** The type of a branch, or of a required property, is broken from here too. */
function hasTypeToBreak(schema: MergedSchema, isText: boolean): boolean {
  if (schema.$unions.length > 0 || (schema.required !== undefined && !isText)) return true;
  return schema.type !== undefined && !(isText && isTypeOfAnyText({ keyword: "type", schema }));
}
