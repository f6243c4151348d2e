import { groupBy, lazy } from "../data/collections.ts";
import { isTypeOfAnyText } from "../proof/element.ts";
import { type Gaps, RULE_IGNORED } from "../proof/ledger.ts";
import { NO_TYPES, VANISHES } from "../proof/refusals.ts";
import { OTHER_ROUTE } from "../proof/wire.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { Rules } from "../rules/rule-set.ts";
import { type Constraint, constraintsBelow, ownConstraints } from "../schema/constraints.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { compilePattern } from "../schema/pattern/pattern.ts";
import type { Schema } from "../spec/schema.ts";
import { BEYOND_BUDGET, type RefusedRule, type SearchLog, type Stop } from "./search-log.ts";

const NOT_REACHED = "The search did not come to it: the keywords around it leave no way there.";
const NO_VALUE = "No value was found that breaks it.";
const IMPLIED = "A stricter or equal constraint on the same value hides it.";
const COMPOSED_RULE_IGNORED = "The composed rule that leads to it is ignored.";

const LOWER_SIZE_BOUNDS = ["minLength", "minItems", "minProperties"] as const;

export type IgnoredRules = Pick<Rules, "simple" | "composed">;

/**
 * Says why a search left constraints without a case. The work of matching its log with them is only
 * done for a report.
 */
export class SearchGaps implements Gaps {
  private readonly reasons = lazy(() => this.matchUp());

  constructor(
    private readonly log: SearchLog,
    private readonly context: TestGenerationContext,
    private readonly ignoredRules: IgnoredRules,
    private readonly isText: boolean,
  ) {}

  reasonFor(constraint: Constraint): string | undefined {
    if (this.isText && isTypeOfAnyText(constraint)) {
      return NO_TYPES.reason;
    }
    const fallback = this.log.hasEndedEarly ? BEYOND_BUDGET : NOT_REACHED;
    return constraint.schema && (this.reasons().get(constraint) ?? fallback);
  }

  /**
   * Only the empty value breaks a least size of 1. So if that cannot be sent at any of its places,
   * nothing can.
   */
  isUnbreakable({ keyword, schema }: Constraint): boolean {
    const bound = LOWER_SIZE_BOUNDS.find((name) => name === keyword);
    if (bound === undefined || schema?.[bound] !== 1 || this.log.hasEndedEarly) {
      return false;
    }
    const own = this.log.refusals.filter(
      ({ view, keywords }) => keywords.includes(bound) && view.$members.includes(schema),
    );
    const isEmptyAndUnsendable = ({ view, reason }: RefusedRule): boolean =>
      view[bound] === 1 && (reason === VANISHES.reason || reason === OTHER_ROUTE.reason);
    return own.length > 0 && own.every(isEmptyAndUnsendable);
  }

  /** Later entries replace earlier ones, so the vaguest reasons come first. */
  private matchUp(): Map<Constraint, string> {
    const reasons = new Map<Constraint, string>();
    for (const [reason, stops] of groupBy(
      [...this.log.stops, ...this.listIgnoredParts()],
      (stop) => stop.reason,
    )) {
      for (const constraint of constraintsBelow(stops.map(({ schema }) => schema))) {
        reasons.set(constraint, reason);
      }
    }
    for (const view of this.log.visited) {
      for (const constraint of view.$members.flatMap(ownConstraints)) {
        reasons.set(constraint, this.whyNoValue(constraint, view));
      }
    }
    for (const { view, keywords, reason } of [
      ...this.log.refusals.toReversed(),
      ...this.listIgnoredRules(),
    ]) {
      const refused = view.$members
        .flatMap(ownConstraints)
        .filter(({ keyword }) => keywords.includes(keyword));
      for (const constraint of refused) {
        reasons.set(constraint, reason);
      }
    }
    return reasons;
  }

  private listIgnoredParts(): Stop[] {
    const parts = this.ignoredRules.composed.flatMap((rule) =>
      this.log.visited.flatMap((view) => [...rule.parts(view, this.context)]),
    );
    return parts.map(({ schema }) => ({ schema, reason: COMPOSED_RULE_IGNORED }));
  }

  /**
   * Several rules share a keyword such as `format`, so an ignored one counts only where it has a
   * value to offer.
   */
  private listIgnoredRules(): RefusedRule[] {
    const context = { ...this.context, warn: () => {} };
    return this.ignoredRules.simple.flatMap((rule) => {
      const { keywords = [] } = rule;
      const hasValue = (view: MergedSchema): boolean =>
        keywords.some((keyword) => keyword in view) &&
        !rule.apply(view, context)[Symbol.iterator]().next().done;
      return this.log.visited
        .filter(hasValue)
        .map((view) => ({ view, keywords, reason: RULE_IGNORED }));
    });
  }

  private whyNoValue({ keyword, schema }: Constraint, view: MergedSchema): string {
    const value = schema?.[keyword as keyof Schema];
    if (keyword === "pattern") {
      const isReadable = compilePattern(String(value)).root !== undefined;
      return isReadable ? "Every string that was tried matches it." : "The pattern cannot be read.";
    }
    const limit = findValueLimit(keyword);
    if (limit && Number(value) >= this.context.settings.valueLimits[limit]) {
      return `A value that breaks it is larger than valueLimits.${limit}.`;
    }
    return keyword !== "required" && value !== view[keyword as keyof Schema] ? IMPLIED : NO_VALUE;
  }
}

function findValueLimit(keyword: string): "maxStringLength" | "maxItems" | undefined {
  if (keyword === "maxLength") {
    return "maxStringLength";
  }
  return /^max(Items|Properties|Contains)$/.test(keyword) ? "maxItems" : undefined;
}
