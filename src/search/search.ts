import { getOrPut } from "../data/collections.ts";
import { toCanonicalText } from "../data/values.ts";
import type { Warning } from "../model/report.ts";
import type { Evidence } from "../proof/ledger.ts";
import { isTextAt } from "../proof/wire.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { Rules } from "../rules/rule-set.ts";
import type { SimpleSchemaValidationRule } from "../rules/schema-rule.ts";
import type { Constraint } from "../schema/constraints.ts";
import { buildOffered, type ChangedValue, COSTLY_SIZE } from "./changed-value.ts";
import type { ProofVerdict } from "./choose-values.ts";
import { type Placement, Placements } from "./proof-scope.ts";
import { findApplicableRules } from "./rule-index.ts";
import { type Goal, RuleRunner } from "./rule-runner.ts";
import { RuleShares } from "./rule-shares.ts";
import type { SchemaLocation } from "./schema-location.ts";
import { SearchLog } from "./search-log.ts";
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

/** It holds nothing of the operation, so it can serve another one with the same schema. */
export interface SearchResult {
  readonly found: readonly FoundValue[];
  readonly log: SearchLog;
  readonly warnings: readonly Warning[];
}

export interface SearchOptions {
  readonly goal: Goal;
  readonly rules: Rules;
  readonly cache: VerdictCache | undefined;
}

type ProvedVerdict = Extract<ProofVerdict, { kind: "proved" }>;

/**
 * Applies the rules everywhere in one parameter or body, and keeps the values that the proof lets
 * through.
 */
export class Search implements Visitor {
  private readonly found: FoundValue[] = [];
  private readonly log = new SearchLog();
  private readonly warnings: Warning[] = [];
  private readonly context: TestGenerationContext;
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
    context: TestGenerationContext,
    private readonly options: SearchOptions,
  ) {
    const warn: TestGenerationContext["warn"] = (message, pointer) => {
      this.warnings.push({ message, pointer });
      context.warn(message, pointer);
    };
    this.context = { ...context, values: target.values, warn };
    this.placements = new Placements(target, options.cache);
    this.runner = new RuleRunner(target, this.context, options, this.warnings);
    this.shares = new RuleShares(context.settings.maxTestCasesPerOperation);
  }

  run(): SearchResult {
    const { found, log, warnings } = this;
    new Walk(this.options.rules.composed, this.context, log, this).run(this.target.schema);
    return { found, log, warnings };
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
        this.log.skipForBudget(location.view, rule.keywords ?? []);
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
        this.log.refuse(placement.location.view, rule.keywords ?? [], verdict.refusal.reason);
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
    const { surroundings, outerSize } = placement;
    const isCostly = offered.kind === "change" || outerSize > COSTLY_SIZE;
    this.shares.count(rule.id);
    this.found.push({
      description: prefix + description,
      rule: outerRule ?? rule.id,
      value: { offered, surroundings, isCostly },
      evidence: { place, constraints, isIsolated, rule: rule.id, depth, isRepeat, qualifier },
    });
  }
}
