import { estimateSize } from "../data/size.ts";
import { isObject } from "../data/values.ts";
import { describeError } from "../model/errors.ts";
import type { Breach } from "../proof/breach.ts";
import { NEEDS_FULL_PROOF } from "../proof/local-proof.ts";
import { NoCase } from "../proof/wire.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { SimpleSchemaValidationRule } from "../rules/schema-rule.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { UnresolvedReferenceError } from "../spec/references.ts";
import { COSTLY_SIZE, keepAsChange, type OfferedValue } from "./changed-value.ts";

/** What came of the values that a rule offered under one description. */
export type ProofVerdict =
  | {
      readonly kind: "proved";
      readonly description: string;
      readonly offered: OfferedValue;
      readonly breach: Breach;
    }
  | { readonly kind: "refused"; readonly description: string; readonly refusal: NoCase };

export interface RuleVerdicts {
  readonly verdicts: readonly ProofVerdict[];
  /** The size of the largest value that was judged. */
  readonly largestSize: number;
  /** Set where a local proof could not judge some value. The verdicts are then incomplete. */
  readonly needsFullProof: boolean;
}

/** Judges the values that are offered at one location. */
export interface Judge {
  /** The location, as a pointer into the value that `wrap` gives. */
  readonly path: string;
  /** Puts an offered value into the valid value around it. */
  wrap(offered: unknown): unknown;
  judge(value: unknown, offered: unknown): Breach | NoCase;
}

/**
 * For each description, chooses the first value that breaks its keyword alone, else the first that
 * is proved at all.
 */
export function chooseValues(
  rule: SimpleSchemaValidationRule,
  view: MergedSchema,
  context: TestGenerationContext,
  judge: Judge,
): RuleVerdicts {
  try {
    return new ValueChoice(view, context, judge).run(rule);
  } catch (thrown) {
    if (thrown instanceof UnresolvedReferenceError) {
      throw thrown;
    }
    throw new Error(`The rule ${rule.id} failed: ${describeError(thrown)}`, { cause: thrown });
  }
}

class ValueChoice {
  private readonly best = new Map<string, ProofVerdict>();
  private largestSize = 0;
  private needsFullProof = false;

  constructor(
    private readonly view: MergedSchema,
    private readonly context: TestGenerationContext,
    private readonly judge: Judge,
  ) {}

  run(rule: SimpleSchemaValidationRule): RuleVerdicts {
    const offers = rule.apply(this.view, this.context)[Symbol.iterator]();
    let next = offers.next();
    while (!next.done && !this.needsFullProof) {
      const description = next.value.buildDescription();
      if (!this.isSettled(description)) {
        this.consider(description, next.value.value);
      }
      // A rule that hears that its case is settled need not make further alternatives.
      next = offers.next(this.isSettled(description));
    }
    return {
      verdicts: [...this.best.values()],
      largestSize: this.largestSize,
      needsFullProof: this.needsFullProof,
    };
  }

  private isSettled(description: string): boolean {
    const verdict = this.best.get(description);
    return verdict?.kind === "proved" && verdict.breach.isIsolated;
  }

  private consider(description: string, offered: unknown): void {
    const value = this.judge.wrap(offered);
    const size = estimateSize(value);
    this.largestSize = Math.max(this.largestSize, size);
    const result = this.judge.judge(value, offered);
    const earlier = this.best.get(description);
    if (result instanceof NoCase) {
      this.needsFullProof = result === NEEDS_FULL_PROOF;
      if (earlier === undefined) {
        this.best.set(description, { kind: "refused", description, refusal: result });
      }
    } else if (earlier?.kind !== "proved" || result.isIsolated) {
      const kept =
        size > COSTLY_SIZE
          ? this.compact(offered, result)
          : ({ kind: "whole", value: offered } as const);
      this.best.set(description, { kind: "proved", description, offered: kept, breach: result });
    }
  }

  /**
   * A rule that changes each property of a wide object in turn would otherwise leave a copy of it
   * for each.
   */
  private compact(offered: unknown, { place }: Breach): OfferedValue {
    if (!isObject(offered) || estimateSize(offered) <= COSTLY_SIZE) {
      return { kind: "whole", value: offered };
    }
    return keepAsChange(
      offered,
      this.context.values.object(this.view),
      place.slice(this.judge.path.length),
    );
  }
}
