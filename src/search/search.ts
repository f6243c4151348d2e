import { getOrPut } from "../data/collections.ts";
import { toCanonicalText } from "../data/values.ts";
import type { Evidence } from "../proof/ledger.ts";
import { isTextAt } from "../proof/wire.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { Rules } from "../rules/rule-set.ts";
import type { SimpleSchemaValidationRule } from "../rules/schema-rule.ts";
import type { Constraint } from "../schema/constraints.ts";
import { buildOffered, type ChangedValue, COSTLY_SIZE } from "./changed-value.ts";
import type { ProofVerdict } from "./choose-values.ts";
import { type Placement, Placements, wrapValue } from "./proof-scope.ts";
import { findApplicableRules } from "./rule-index.ts";
import { type Goal, RuleRunner } from "./rule-runner.ts";
import { RuleShares } from "./rule-shares.ts";
import type { SchemaLocation } from "./schema-location.ts";
import { type IgnoredRules, SearchGaps } from "./search-gaps.ts";
import type { TestTarget } from "./test-target.ts";
import type { VerdictCache } from "./verdict-cache.ts";
import { type Visitor, Walk } from "./walk.ts";

/** One value of a parameter or a body that makes a case. */
export interface FoundValue {
  readonly description: string;
  /** The id of the outermost rule. */
  readonly rule: string;
  readonly value: ChangedValue;
  readonly evidence: Omit<Evidence, "element">;
}

export interface SearchResult {
  readonly found: readonly FoundValue[];
  readonly gaps: SearchGaps;
}

export interface SearchOptions {
  readonly goal: Goal;
  readonly rules: Rules;
  /** The rules that the settings ignore, for the coverage report. */
  readonly ignoredRules: IgnoredRules;
  readonly cache: VerdictCache | undefined;
}

type ProvedVerdict = Extract<ProofVerdict, { kind: "proved" }>;

/**
 * Applies the rules everywhere in one parameter or body, and keeps the values that the proof lets
 * through.
 */
export class Search implements Visitor {
  private readonly found: FoundValue[] = [];
  private readonly gaps: SearchGaps;
  private readonly placements: Placements;
  private readonly runner: RuleRunner;
  private readonly shares: RuleShares;
  /**
   * What each description has broken at each place, so that a branch does not repeat its parent's
   * cases.
   */
  private readonly broken = new Map<string, Set<Constraint | string>>();

  constructor(
    private readonly target: TestTarget,
    private readonly context: TestGenerationContext,
    private readonly options: SearchOptions,
  ) {
    this.gaps = new SearchGaps(context, options.ignoredRules, target.proof.wire.isText);
    this.placements = new Placements(target, options.cache);
    this.runner = new RuleRunner(target, context, options.goal, options.cache);
    this.shares = new RuleShares(context.settings.maxTestCasesPerOperation);
  }

  run(): SearchResult {
    const { target, gaps } = this;
    const context = { ...this.context, values: target.values };
    new Walk(this.options.rules.composed, context, gaps, this).run(target.schema);
    if (gaps.isCutByBudget) {
      context.ledger.isCutByBudget = true;
    }
    return { found: this.found, gaps };
  }

  isOverBudget(): boolean {
    return this.shares.isOverBudget;
  }

  visit(location: SchemaLocation, isRepeat: boolean): { mayFindMore: boolean } {
    const { goal, rules } = this.options;
    const candidates = goal === "invalid" ? rules.simple : rules.boundary;
    let mayFindMore = false;
    const isText = isTextAt(this.target.proof.wire, location.path);
    for (const rule of findApplicableRules(location.view, candidates, isText)) {
      if (!isRepeat && this.shares.isSpent(rule.id)) {
        this.gaps.skipForBudget(location.view, rule.keywords ?? []);
        continue;
      }
      if (this.applyRule(rule, this.placements.find(location), isRepeat).mayFindMore) {
        mayFindMore = true;
      }
    }
    return { mayFindMore };
  }

  private applyRule(
    rule: SimpleSchemaValidationRule,
    placement: Placement,
    isRepeat: boolean,
  ): { mayFindMore: boolean } {
    let mayFindMore = false;
    for (const verdict of this.runner.run(rule, placement)) {
      if (verdict.kind === "refused") {
        this.gaps.refuse(placement.location.view, rule.keywords ?? [], verdict.refusal.reason);
        mayFindMore ||= verdict.refusal.dependsOnRest;
      } else if (this.breaksSomethingNew(verdict)) {
        this.keep(verdict, rule, placement, isRepeat);
      }
    }
    return { mayFindMore };
  }

  private breaksSomethingNew({ description, breach, offered }: ProvedVerdict): boolean {
    const broken = getOrPut(this.broken, `${breach.place} ${description}`, () => new Set());
    const countBefore = broken.size;
    const marks =
      breach.constraints.length > 0 ? breach.constraints : [toCanonicalText(buildOffered(offered))];
    for (const mark of marks) {
      broken.add(mark);
    }
    return broken.size > countBefore;
  }

  private keep(
    verdict: ProvedVerdict,
    rule: SimpleSchemaValidationRule,
    placement: Placement,
    isRepeat: boolean,
  ): void {
    const { description, offered, breach } = verdict;
    const { place, constraints, isIsolated } = breach;
    const { prefix, outerRule, depth, qualifier } = placement.location;
    this.shares.count(rule.id);
    this.found.push({
      description: prefix + description,
      rule: outerRule ?? rule.id,
      value: {
        isCostly: offered.kind === "change" || placement.outerSize > COSTLY_SIZE,
        build: () => wrapValue(buildOffered(offered), placement),
      },
      evidence: { place, constraints, isIsolated, rule: rule.id, depth, isRepeat, qualifier },
    });
  }
}
