import type { TestCase } from "../../../model/test-case.ts";
import type { Exchange } from "../exchange.ts";
import type { AwkwardInput } from "./inputs.ts";
import type { Variation } from "./variations.ts";

const NAME = "Awkward request with";

export interface AwkwardCrash {
  readonly variation: Variation;
  /** The fewest inputs that were found to cause it. A broken envelope has none. */
  readonly inputs: readonly Pick<AwkwardInput, "label" | "pointer">[];
  readonly exchange: Exchange;
}

export function labelAwkward(testCase: TestCase, { rule, description }: Variation): TestCase {
  return { ...testCase, name: `${NAME} ${description}`, rule };
}

export function isAwkward({ name }: TestCase): boolean {
  return name.startsWith(NAME);
}
