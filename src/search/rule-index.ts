import { getOrPut, memoize } from "../data/collections.ts";
import { isTypeOfAnyText } from "../proof/element.ts";
import type {
  ComposedSchemaValidationRule,
  SimpleSchemaValidationRule,
} from "../rules/schema-rule.ts";
import type { MergedSchema } from "../schema/merge.ts";

interface Rule {
  readonly keywords?: readonly string[];
}

/**
 * A node of a tree that has one step for each keyword that a schema has, so that a look-up builds
 * nothing.
 */
interface KeywordSet {
  readonly keywords: readonly string[];
  readonly rules: readonly Rule[];
  readonly next: Map<string, KeywordSet>;
}

/** Finds the rules that name any of a schema's keywords, and those that name none at all. */
class RuleIndex {
  readonly noKeywords: KeywordSet;

  constructor(private readonly rules: readonly Rule[]) {
    this.noKeywords = this.createSet([]);
  }

  add(set: KeywordSet, keyword: string): KeywordSet {
    return set.next.get(keyword) ?? getOrPut(set.next, keyword, () => this.extend(set, keyword));
  }

  private extend(set: KeywordSet, keyword: string): KeywordSet {
    const isNew =
      !set.keywords.includes(keyword) &&
      this.rules.some(({ keywords }) => keywords?.includes(keyword));
    return isNew ? this.createSet([...set.keywords, keyword]) : set;
  }

  private createSet(keywords: readonly string[]): KeywordSet {
    const rules = this.rules.filter(
      (rule) => rule.keywords?.some((keyword) => keywords.includes(keyword)) ?? true,
    );
    return { keywords, rules, next: new Map() };
  }
}

const findIndex = memoize((rules: readonly Rule[]) => new RuleIndex(rules));

/** The rules that can have a case for this schema. */
export function findApplicableRules(
  view: MergedSchema,
  rules: readonly SimpleSchemaValidationRule[],
  isText: boolean,
): readonly SimpleSchemaValidationRule[] {
  const index = findIndex(rules);
  let present = index.noKeywords;
  for (const keyword in view) {
    if (keyword !== "type") {
      present = index.add(present, keyword);
    }
  }
  if (hasTypeToBreak(view, isText)) {
    present = index.add(present, "type");
  }
  return present.rules as readonly SimpleSchemaValidationRule[];
}

/** The rules that can lead to schemas below this one. */
export function findComposedRules(
  { $members }: MergedSchema,
  rules: readonly ComposedSchemaValidationRule[],
): readonly ComposedSchemaValidationRule[] {
  const index = findIndex(rules);
  let present = index.noKeywords;
  for (const member of $members) {
    for (const keyword in member) {
      present = index.add(present, keyword);
    }
  }
  return present.rules as readonly ComposedSchemaValidationRule[];
}

/** The type of a branch, or of a required property, is broken from here too. */
function hasTypeToBreak(schema: MergedSchema, isText: boolean): boolean {
  if (schema.$unions.length > 0 || (schema.required !== undefined && !isText)) {
    return true;
  }
  return schema.type !== undefined && !(isText && isTypeOfAnyText({ keyword: "type", schema }));
}
