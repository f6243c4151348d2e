import type { TestCase } from "../../../model/test-case.ts";
import type { Culprit } from "../../findings/shrink.ts";
import type { Exchange } from "../exchange.ts";
import type { AwkwardInput } from "./inputs.ts";
import type { Variation } from "./variations.ts";

const NAME = "Awkward request with";
const MOST_INVESTIGATIONS = 3;

export interface AwkwardCrash {
  readonly variation: Variation;
  /** The fewest inputs that were found to cause it. A broken envelope has none. */
  readonly inputs: readonly Pick<AwkwardInput, "label" | "pointer">[];
  readonly exchange: Exchange;
  /** Set where the inputs crash the server with ordinary values too. */
  readonly culprit?: Culprit;
}

/**
 * A crash costs a server far more time than an answer, so only the first few of each kind are
 * looked into.
 */
export class KnownCrashes {
  private readonly counts = new Map<Variation["rule"], number>();

  claimInvestigation({ rule }: Variation): boolean {
    const count = this.counts.get(rule) ?? 0;
    this.counts.set(rule, count + 1);
    return count < MOST_INVESTIGATIONS;
  }
}

export function labelAwkward(testCase: TestCase, { rule, description }: Variation): TestCase {
  return { ...testCase, name: `${NAME} ${description}`, rule };
}

export function isAwkward({ name }: TestCase): boolean {
  return name.startsWith(NAME);
}
