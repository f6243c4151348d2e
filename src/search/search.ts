import { getOrPut } from "../data/collections.ts";
import { identityOf } from "../data/values.ts";
import { messageOf } from "../model/errors.ts";
import type { Evidence } from "../proof/ledger.ts";
import type { Breach } from "../proof/proof.ts";
import { Refusal } from "../proof/wire.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { Rules } from "../rules/rule-set.ts";
import type { RuleValue } from "../rules/rule-value.ts";
import type { SimpleSchemaValidationRule } from "../rules/schema-rule.ts";
import type { Constraint } from "../schema/constraints.ts";
import { UnresolvedReferenceError } from "../spec/references.ts";
import { rulesFor } from "./rule-index.ts";
import type { SchemaLocation } from "./schema-location.ts";
import { SearchGaps } from "./search-gaps.ts";
import type { TestTarget } from "./test-target.ts";
import { type Visitor, Walk } from "./walk.ts";

const NOT_VALID = new Refusal("The value is not valid.", true);

/** One value of an element that makes a case. */
export interface Finding {
  readonly description: string;
  /** The outermost rule. */
  readonly rule: string;
  readonly value: unknown;
  readonly evidence: Omit<Evidence, "element">;
}

interface Choice {
  readonly value: unknown;
  readonly part: unknown;
  readonly breach: Breach;
}

/** Applies the rules everywhere in one element, and keeps the values that the proof lets through. */
export class Search implements Visitor {
  readonly findings: Finding[] = [];
  readonly gaps: SearchGaps;
  private readonly context: TestGenerationContext;
  /** What each description has broken at each place, so that a branch does not repeat its parent's cases. */
  private readonly broken = new Map<string, Set<Constraint | string>>();

  constructor(
    private readonly target: TestTarget,
    private readonly rules: Rules,
    context: TestGenerationContext,
    private readonly goal: "invalid" | "boundary" = "invalid",
  ) {
    this.context = context.values === target.values ? context : { ...context, values: target.values };
    this.gaps = new SearchGaps(context.settings.valueLimits, target.proof.wire.isText);
    new Walk(rules.composed, this.context, this.gaps, this).run(target.schema);
  }

  isFull(): boolean {
    return this.findings.length > this.context.settings.maxTestCasesPerOperation;
  }

  visit(site: SchemaLocation, isRepeat: boolean): { mayFindMore: boolean } {
    let mayFindMore = false;
    const rules = this.goal === "invalid" ? this.rules.simple : this.rules.boundary;
    for (const rule of rulesFor(site.view, rules, this.target.proof.wire.isText)) {
      for (const [description, choice] of this.choose(rule, site) ?? []) {
        if (choice instanceof Refusal) {
          this.gaps.refuse(site.view, rule.keywords ?? [], choice.reason);
          mayFindMore ||= choice.dependsOnRest;
        } else if (this.isNew(description, choice)) this.keep(site, rule, description, choice, isRepeat);
      }
    }
    return { mayFindMore };
  }

  /** For each description, the first value that breaks its keyword alone, else the first that is proved at all. */
  private choose(rule: SimpleSchemaValidationRule, site: SchemaLocation): Map<string, Choice | Refusal> | undefined {
    let choices: Map<string, Choice | Refusal> | undefined;
    try {
      const offers = rule.apply(site.view, this.context)[Symbol.iterator]();
      const isSettled = (offer: RuleValue): boolean => {
        const choice = choices?.get(offer.buildDescription());
        return choice !== undefined && !(choice instanceof Refusal) && choice.breach.isIsolated;
      };
      for (let next = offers.next(); !next.done; next = offers.next(isSettled(next.value))) {
        const offer = next.value;
        if (isSettled(offer)) continue;
        choices ??= new Map();
        const description = offer.buildDescription();
        const earlier = choices.get(description);
        const isProved = earlier !== undefined && !(earlier instanceof Refusal);
        const value = site.wrap(offer.value);
        const verdict = this.judge(rule, site, value, offer.value);
        if (verdict instanceof Refusal) choices.set(description, earlier ?? verdict);
        else if (!isProved || verdict.isIsolated)
          choices.set(description, { value, part: offer.value, breach: verdict });
      }
    } catch (thrown) {
      if (thrown instanceof UnresolvedReferenceError) throw thrown;
      throw new Error(`The rule ${rule.id} failed: ${messageOf(thrown)}`, { cause: thrown });
    }
    return choices;
  }

  private judge(
    { keywords }: SimpleSchemaValidationRule,
    { path }: SchemaLocation,
    value: unknown,
    part: unknown,
  ): Breach | Refusal {
    const { proof } = this.target;
    if (this.goal === "invalid" && keywords) return proof.prove(value, part, { path, keywords });
    const sent = this.goal === "invalid" ? proof.send(value) : proof.surelyAccepts(value, part) ? value : NOT_VALID;
    return sent instanceof Refusal ? sent : { place: path, constraints: [], isIsolated: true };
  }

  private isNew(description: string, { breach, part }: Choice): boolean {
    const broken = getOrPut(this.broken, `${breach.place} ${description}`, () => new Set());
    const before = broken.size;
    for (const mark of breach.constraints.length > 0 ? breach.constraints : [identityOf(part)]) broken.add(mark);
    return broken.size > before;
  }

  private keep(
    site: SchemaLocation,
    rule: SimpleSchemaValidationRule,
    description: string,
    { value, breach }: Choice,
    isRepeat: boolean,
  ): void {
    const { place, constraints, isIsolated } = breach;
    const evidence = {
      place,
      constraints,
      isIsolated,
      rule: rule.id,
      depth: site.depth,
      isRepeat,
      qualifier: site.qualifier,
    };
    this.findings.push({ description: site.prefix + description, rule: site.outerRule ?? rule.id, value, evidence });
  }
}
