import type { Warning } from "../model/report.ts";
import type { Breach } from "../proof/breach.ts";
import type { Proof } from "../proof/proof.ts";
import { NoCase } from "../proof/wire.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { SimpleSchemaValidationRule } from "../rules/schema-rule.ts";
import type { Schema } from "../spec/schema.ts";
import { wrapValue } from "./changed-value.ts";
import { chooseValues, type Judge, type ProofVerdict } from "./choose-values.ts";
import type { Placement, ProofScope } from "./proof-scope.ts";
import type { TestTarget } from "./test-target.ts";
import { findTwin, type NotedVerdicts, type VerdictCache } from "./verdict-cache.ts";

/**
 * Whether a search is for values that a server must refuse, or for valid ones at the edge of a
 * bound.
 */
export type Goal = "invalid" | "boundary";

const NOT_VALID = new NoCase("The value is not valid.", true);

/**
 * Applies a rule at a location in the cheapest sound way: from the cache, else by a local proof,
 * else in full.
 */
export class RuleRunner {
  constructor(
    private readonly target: TestTarget,
    private readonly context: TestGenerationContext,
    private readonly options: { readonly goal: Goal; readonly cache: VerdictCache | undefined },
    /** All that has been given to `context.warn` so far. */
    private readonly warnings: readonly Warning[],
  ) {}

  /** The places of the breaches are pointers into the whole value. */
  run(rule: SimpleSchemaValidationRule, placement: Placement): readonly ProofVerdict[] {
    const { keywords } = rule;
    if (this.options.goal === "invalid" && keywords !== undefined) {
      const { verdicts, needsFullProof, largestSize, schemas } = this.runInScope(
        rule,
        keywords,
        placement,
      );
      const { scope } = placement;
      const mayBeTooLarge =
        scope.outerSize > 0 && scope.outerSize + largestSize > scope.proof.maxSize;
      if (!needsFullProof && !mayBeTooLarge) {
        return verdicts.map((verdict) => leaveScope(verdict, schemas, scope));
      }
    }
    return chooseValues(
      rule,
      placement.location.view,
      this.context,
      this.createFullJudge(rule, placement),
    ).verdicts;
  }

  private runInScope(
    rule: SimpleSchemaValidationRule,
    keywords: readonly string[],
    placement: Placement,
  ): NotedVerdicts {
    const { location, scope, notes } = placement;
    const known = notes.verdicts?.get(rule);
    if (known) {
      return known;
    }

    const path = location.path.slice(scope.location.path.length);
    const warningsBefore = this.warnings.length;
    const { verdicts, largestSize, needsFullProof } = chooseValues(
      rule,
      location.view,
      this.context,
      {
        path,
        wrap: (offered) => wrapValue(offered, placement.surroundings, scope.surroundings),
        judge: (value, offered) => scope.proof.prove(value, { path, keywords, offered }),
      },
    );
    const noted = { verdicts, largestSize, needsFullProof, schemas: scope.notes.schemas };
    // A warning names its place in the document, so the rule has to give it again at the next
    // schema of this shape.
    const { cache } = this.options;
    if (cache && this.warnings.length === warningsBefore) {
      if (notes.verdicts === undefined) {
        cache.countLocation();
      }
      notes.verdicts ??= new Map();
      notes.verdicts.set(rule, noted);
    }
    return noted;
  }

  private createFullJudge({ keywords }: SimpleSchemaValidationRule, placement: Placement): Judge {
    const { proof } = this.target;
    const { path } = placement.location;
    const judge = (value: unknown, offered: unknown): Breach | NoCase => {
      if (this.options.goal === "invalid" && keywords) {
        return proof.prove(value, { path, keywords, offered });
      }
      return (
        this.whyUnusable(proof, value, offered) ?? {
          place: path,
          constraints: [],
          isIsolated: true,
        }
      );
    };
    return { path, wrap: (offered) => wrapValue(offered, placement.surroundings), judge };
  }

  /**
   * A boundary value must be valid. The value of a rule without keywords only has to be sendable.
   */
  private whyUnusable(proof: Proof, value: unknown, offered: unknown): NoCase | undefined {
    if (this.options.goal === "boundary") {
      return proof.surelyAccepts(value, offered) ? undefined : NOT_VALID;
    }
    const read = proof.roundTrip(value);
    return read instanceof NoCase ? read : undefined;
  }
}

/** Restates a verdict in terms of the whole value, and of this schema's own constraints. */
function leaveScope(
  verdict: ProofVerdict,
  notedSchemas: readonly Schema[],
  { location, notes }: ProofScope,
): ProofVerdict {
  if (verdict.kind === "refused") {
    return verdict;
  }
  const { description, offered, breach } = verdict;
  const place = location.path + breach.place;
  const constraints = breach.constraints.map((constraint) =>
    findTwin(constraint, notedSchemas, notes.schemas),
  );
  return {
    kind: "proved",
    description,
    offered,
    breach: { place, constraints, isIsolated: breach.isIsolated },
  };
}
