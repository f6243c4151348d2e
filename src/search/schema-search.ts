import { inject, injectAll, injectable } from "tsyringe";
import type { TestGenerationSettings } from "../config/generation-settings.ts";
import { memoize } from "../data/collections.ts";
import {
  type SchemaValueProvider,
  VALUE_PROVIDER,
} from "../example-value/schema-value-provider.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import { LEGACY_PACKAGE } from "../rules/rule-ids.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { Goal } from "./rule-runner.ts";
import { type FoundValue, Search, type SearchResult } from "./search.ts";
import { SearchCache } from "./search-cache.ts";
import { type IgnoredRules, SearchGaps } from "./search-gaps.ts";
import type { TestTarget } from "./test-target.ts";
import { mayBeShared, VerdictCache } from "./verdict-cache.ts";

const USER_MARK = Symbol("fromUser");

/** Spread into a rule or a value provider, this marks it as one that a user added. */
export const FROM_USER: object = { [USER_MARK]: true };

/**
 * The way into the search. It lasts for a run, and lets the searches of that run share their work.
 */
@injectable()
export class SchemaSearch {
  private readonly findCaches = memoize((_: TestGenerationSettings) => ({
    verdicts: new VerdictCache(),
    searches: new SearchCache(),
  }));
  private readonly ignoredRules: IgnoredRules;
  /**
   * A user's rule or value provider may look at the operation or at a schema's place, and not only
   * at its shape.
   */
  private readonly mayShareWork: boolean;

  constructor(
    @inject(RuleSet) private readonly rules: RuleSet,
    @injectAll(VALUE_PROVIDER) valueProviders: SchemaValueProvider[],
  ) {
    const { simple, composed } = rules.all;
    const isIgnored = ({ id }: { readonly id: string }): boolean => rules.isIgnored(id);
    this.ignoredRules = { simple: simple.filter(isIgnored), composed: composed.filter(isIgnored) };
    this.mayShareWork =
      simple.every(hasBuiltInId) &&
      ![...simple, ...valueProviders].some((part) => USER_MARK in part);
  }

  findValues(
    target: TestTarget,
    context: TestGenerationContext,
    goal: Goal,
  ): { readonly found: readonly FoundValue[]; readonly gaps: SearchGaps } {
    const { found, log } = this.recallOrSearch(target, context, goal);
    if (log.isCutByBudget) {
      context.ledger.isCutByBudget = true;
    }
    const gaps = new SearchGaps(log, context, this.ignoredRules, target.proof.wire.isText);
    return { found, gaps };
  }

  private recallOrSearch(
    target: TestTarget,
    context: TestGenerationContext,
    goal: Goal,
  ): SearchResult {
    const caches = this.mayShareWork ? this.findCaches(context.settings) : undefined;
    const search = (): SearchResult =>
      new Search(target, context, {
        goal,
        rules: this.rules.active,
        cache: caches?.verdicts,
      }).run();
    const { schema, layout } = target;
    if (!caches || goal !== "invalid" || layout.key === undefined || !mayBeShared(schema)) {
      return search();
    }

    const known = caches.searches.find(schema, layout.key);
    if (known === undefined) {
      const result = search();
      caches.searches.add(schema, layout.key, result);
      return result;
    }
    for (const { message, pointer } of known.warnings) {
      context.warn(message, pointer);
    }
    return known;
  }
}

/** A user can also bring rules by replacing `BuiltInRules`, and those are not marked. */
function hasBuiltInId({ id }: { readonly id: string }): boolean {
  return id.startsWith(`${LEGACY_PACKAGE}.`) || id.startsWith("testgen.rules.");
}
