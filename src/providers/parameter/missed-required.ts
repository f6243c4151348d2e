import { injectable } from "tsyringe";
import { capitalised } from "../../data/words.ts";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import { getPresenceConstraint } from "../../proof/element.ts";
import { isSpread } from "../../proof/parameter-wire.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { LEGACY_PACKAGE } from "../../rules/rule-ids.ts";
import type { Constraint } from "../../schema/constraints.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Parameter } from "../../spec/document.ts";
import { asInvalidCase, withParameter } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/** Leaves out a required query, header or cookie parameter. */
@injectable()
export class MissedRequiredParameterTestProvider implements TestCaseProvider<Parameter> {
  readonly id = `${LEGACY_PACKAGE}.providers.parameter.MissedRequiredParameterTestProvider`;

  provideTestCases(
    parameter: Parameter,
    { validCase, ledger }: TestGenerationContext,
  ): Outcome<TestCase[]> {
    if (!parameter.required || parameter.in === "path") {
      return Outcome.of([]);
    }
    if (isSpread(parameter) && isValid(parameter.schema, {})) {
      const reason = "An exploded object without properties is valid, and looks the same as none.";
      const isPresence = (constraint: Constraint): boolean =>
        constraint === getPresenceConstraint(parameter);
      ledger.explain(parameter, {
        reasonFor: (constraint) => (isPresence(constraint) ? reason : undefined),
        isUnbreakable: isPresence,
      });
      return Outcome.of([]);
    }
    const name = `Missed Required ${capitalised(parameter.in)} Parameter ${parameter.name}`;
    const testCase = asInvalidCase(withParameter(validCase, parameter, undefined), name, this.id);
    return Outcome.of([
      ledger.record(testCase, {
        element: parameter,
        constraints: [getPresenceConstraint(parameter)],
      }),
    ]);
  }
}
