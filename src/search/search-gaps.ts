import type { ValueLimits } from "../config/example-value-settings.ts";
import { lazy } from "../data/collections.ts";
import { isTypeOfAnyText } from "../proof/element.ts";
import type { Gaps } from "../proof/ledger.ts";
import { NO_TYPES } from "../proof/refusals.ts";
import { type Constraint, constraintsBelow, ownConstraints } from "../schema/constraints.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { compilePattern } from "../schema/pattern/pattern.ts";
import type { Schema } from "../spec/schema.ts";

const NOT_REACHED = "No request reaches it: the keywords around it rule it out, or a composed rule is ignored.";
const NO_VALUE = "No value was found that breaks it, or its rule is ignored.";
const BEYOND_BUDGET = "The operation outgrew maxTestCasesPerOperation before the search came to it.";
const IMPLIED = "A stricter or equal constraint on the same value hides it.";

/** Collects why a search left constraints without a case. The work of matching them up is only done for a report. */
export class SearchGaps implements Gaps {
  private readonly visited: MergedSchema[] = [];
  private readonly refusals: { view: MergedSchema; keywords: readonly string[]; reason: string }[] = [];
  private readonly stops: { schema: Schema; reason: string }[] = [];
  private readonly reasons = lazy(() => this.matchUp());
  private truncation: string | undefined;
  isCutByBudget = false;

  constructor(
    private readonly limits: ValueLimits,
    private readonly isText: boolean,
  ) {}

  visit(view: MergedSchema): void {
    this.visited.push(view);
  }

  refuse(view: MergedSchema, keywords: readonly string[], reason: string): void {
    this.refusals.push({ view, keywords, reason });
  }

  skipForBudget(view: MergedSchema, keywords: readonly string[]): void {
    this.isCutByBudget = true;
    this.refuse(view, keywords, BEYOND_BUDGET);
  }

  endForBudget(): void {
    this.isCutByBudget = true;
    this.truncation = BEYOND_BUDGET;
  }

  stop(schema: Schema, reason: string): void {
    this.stops.push({ schema, reason });
  }

  reasonFor(constraint: Constraint): string | undefined {
    if (this.isText && isTypeOfAnyText(constraint)) return NO_TYPES.reason;
    return constraint.schema && (this.reasons().get(constraint) ?? this.truncation ?? NOT_REACHED);
  }

  /** Later entries replace earlier ones, so the vaguest reasons come first. */
  private matchUp(): Map<Constraint, string> {
    const reasons = new Map<Constraint, string>();
    for (const reason of new Set(this.stops.map((stop) => stop.reason))) {
      const roots = this.stops.filter((stop) => stop.reason === reason).map(({ schema }) => schema);
      for (const constraint of constraintsBelow(roots)) reasons.set(constraint, reason);
    }
    for (const view of this.visited) {
      for (const constraint of view.$members.flatMap(ownConstraints))
        reasons.set(constraint, this.whyNoValue(constraint, view));
    }
    for (const { view, keywords, reason } of this.refusals.toReversed()) {
      for (const constraint of view.$members.flatMap(ownConstraints)) {
        if (keywords.includes(constraint.keyword)) reasons.set(constraint, reason);
      }
    }
    return reasons;
  }

  private whyNoValue({ keyword, schema }: Constraint, view: MergedSchema): string {
    const value = schema?.[keyword as keyof Schema];
    if (keyword === "pattern")
      return compilePattern(String(value)).root
        ? "Every string that was tried matches it."
        : "The pattern cannot be read.";
    if (keyword === "format" && value === view.format) return "Servers agree on no value that breaks this format.";
    const limit = findValueLimit(keyword);
    if (limit && Number(value) >= this.limits[limit])
      return `A value that breaks it is larger than valueLimits.${limit}.`;
    return keyword !== "required" && value !== view[keyword as keyof Schema] ? IMPLIED : NO_VALUE;
  }
}

function findValueLimit(keyword: string): "maxStringLength" | "maxItems" | undefined {
  if (keyword === "maxLength") return "maxStringLength";
  return /^max(Items|Properties|Contains)$/.test(keyword) ? "maxItems" : undefined;
}
