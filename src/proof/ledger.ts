import { getOrPut, lazy } from "../data/collections.ts";
import type { Coverage } from "../model/report.ts";
import type { TestCase } from "../model/test-case.ts";
import { type Constraint, constraintsBelow } from "../schema/constraints.ts";
import type { Operation } from "../spec/document.ts";
import type { Schema } from "../spec/schema.ts";
import { describeElement, type Element, listElementConstraints } from "./element.ts";
import { explainUnbreakable, tallyConstraints } from "./unbreakable.ts";

/** Why a case must be refused. */
export interface Evidence {
  readonly constraints: readonly Constraint[];
  /** Absent for a case about credentials. */
  readonly element?: Element;
  /** A JSON pointer to the wrong place in the element's value. */
  readonly place?: string;
  /**
   * False where no value breaks the constraint alone, so the same place breaks another keyword too.
   */
  readonly isIsolated?: boolean;
  /** The rule that offered the value. A nested case's own `rule` is the outermost one. */
  readonly rule?: string;
  /** @internal The case's name before it was made unique. */
  readonly bareName?: string;
  /** @internal How deep in the element the case is. */
  readonly depth?: number;
  /** @internal Whether its schema has cases at an earlier place of the element too. */
  readonly isRepeat?: boolean;
  /** @internal What tells the case from another of its name. */
  readonly qualifier?: string;
}

/** What the search in one element learnt of the constraints that got no case. */
export interface Gaps {
  /** The reason, if it knows one. */
  reasonFor(constraint: Constraint): string | undefined;
  /** Whether that reason shows that no case can exist, and not only that none was found. */
  isUnbreakable?(constraint: Constraint): boolean;
}

/** One constraint of one element, with its cases or the reason that it has none. */
export interface LedgerEntry {
  readonly element: string;
  readonly constraint: Constraint;
  readonly cases: readonly string[];
  readonly note?: string;
  /** Whether it has no case because none can exist. */
  readonly isUnbreakable: boolean;
}

export const RULE_IGNORED = "Its rule is ignored.";
const NOT_ALONE = "No value breaks it alone: the same value breaks another keyword too.";
const DROPPED =
  "Its cases were left out, by a filter, the case budget, or because the rest of the request has no valid value.";
const NO_PROVIDER = "No provider made a case for it.";

/**
 * Keeps, for one operation, which case breaks which constraint, and why the other constraints have
 * none.
 */
export class Ledger {
  /** Whether `maxTestCasesPerOperation` ended a search early or left cases out. */
  isCutByBudget = false;
  private readonly evidence = new Map<TestCase, Evidence>();
  private readonly gaps = new Map<Element, Gaps[]>();
  private readonly withIgnoredProvider = new Set<Element>();

  constructor(private readonly operation: Operation) {}

  record(testCase: TestCase, evidence: Evidence): TestCase {
    this.evidence.set(testCase, evidence);
    return testCase;
  }

  evidenceOf(testCase: TestCase): Evidence | undefined {
    return this.evidence.get(testCase);
  }

  /** Credits a case with the constraints of an equal one that is dropped. */
  mergeEvidence(kept: TestCase, dropped: TestCase): void {
    const ours = this.evidence.get(kept);
    const theirs = this.evidence.get(dropped);
    if (ours?.element === undefined || theirs === undefined) {
      return;
    }
    const constraints = [...new Set([...ours.constraints, ...theirs.constraints])];
    this.record(kept, { ...ours, constraints });
  }

  /**
   * Notes why constraints of an element have no case; with `root`, only for those below that
   * schema.
   */
  explain(element: Element, gaps: Gaps | string, root?: Schema): void {
    const below = lazy(() => new Set(root && constraintsBelow([root])));
    const reasonFor = (constraint: Constraint): string | undefined => {
      if (root && !below().has(constraint)) {
        return undefined;
      }
      return typeof gaps === "string" ? gaps : gaps.reasonFor(constraint);
    };
    const isUnbreakable = (constraint: Constraint): boolean =>
      typeof gaps !== "string" && gaps.isUnbreakable?.(constraint) === true;
    getOrPut(this.gaps, element, (): Gaps[] => []).push({ reasonFor, isUnbreakable });
  }

  /** Notes that the settings turn off one of the providers for an element. */
  noteIgnoredProvider(element: Element): void {
    this.withIgnoredProvider.add(element);
  }

  count(cases: readonly TestCase[]): Coverage {
    const coverage = { constraints: 0, covered: 0, unbreakable: 0 };
    const kept = this.index(cases);
    for (const element of this.elements()) {
      const { total, candidates } = tallyConstraints(element);
      const broken = kept.get(element);
      const covered = broken ? [...broken.keys()].filter(isCounted).length : 0;
      const left = candidates.filter(
        (one) => !broken?.has(one) && !this.isShownUnbreakable(element, one),
      ).length;
      coverage.covered += covered;
      coverage.constraints += covered + left;
      coverage.unbreakable += Math.max(0, total - covered - left);
    }
    return coverage;
  }

  entries(cases: readonly TestCase[]): LedgerEntry[] {
    const [kept, made] = [this.index(cases), this.index(this.evidence.keys())];
    return this.elements().flatMap((element) => {
      const unbreakable = explainUnbreakable(element);
      return listElementConstraints(element).map((constraint): LedgerEntry => {
        const own = kept.get(element)?.get(constraint) ?? [];
        const entry = {
          element: describeElement(element),
          constraint,
          cases: own.map(({ name }) => name),
        };
        if (own.length > 0) {
          return { ...entry, note: this.noteIfNeverAlone(own), isUnbreakable: false };
        }
        if (unbreakable.has(constraint)) {
          return { ...entry, note: unbreakable.get(constraint), isUnbreakable: true };
        }
        const note = made.get(element)?.has(constraint)
          ? DROPPED
          : this.reasonFor(element, constraint);
        return { ...entry, note, isUnbreakable: this.isShownUnbreakable(element, constraint) };
      });
    });
  }

  /**
   * Each media type has a search of its own, and none of those that came to the constraint may
   * leave it open.
   */
  private isShownUnbreakable(element: Element, constraint: Constraint): boolean {
    const all = this.gaps.get(element) ?? [];
    const undecided = all.filter((gaps) => !gaps.isUnbreakable?.(constraint));
    return (
      undecided.length < all.length &&
      undecided.every((gaps) => gaps.reasonFor(constraint) === undefined)
    );
  }

  private noteIfNeverAlone(cases: readonly TestCase[]): string | undefined {
    const isAlone = cases.some((testCase) => this.evidence.get(testCase)?.isIsolated !== false);
    return isAlone ? undefined : NOT_ALONE;
  }

  private reasonFor(element: Element, constraint: Constraint): string {
    const reason = (this.gaps.get(element) ?? [])
      .map((gaps) => gaps.reasonFor(constraint))
      .find(Boolean);
    return reason ?? (this.withIgnoredProvider.has(element) ? RULE_IGNORED : NO_PROVIDER);
  }

  private elements(): Element[] {
    const { parameters, requestBody } = this.operation;
    return requestBody ? [...parameters, requestBody] : [...parameters];
  }

  private index(cases: Iterable<TestCase>): Map<Element, Map<Constraint, TestCase[]>> {
    const byElement = new Map<Element, Map<Constraint, TestCase[]>>();
    for (const testCase of cases) {
      const { element, constraints = [] } = this.evidence.get(testCase) ?? {};
      if (element === undefined) {
        continue;
      }
      const byConstraint = getOrPut(byElement, element, () => new Map<Constraint, TestCase[]>());
      for (const constraint of constraints) {
        getOrPut(byConstraint, constraint, (): TestCase[] => []).push(testCase);
      }
    }
    return byElement;
  }
}

/**
 * A case about the media type or the syntax of a body breaks a rule of HTTP, and no constraint of
 * the document.
 */
function isCounted({ schema, keyword }: Constraint): boolean {
  return schema !== undefined || keyword === "required";
}
