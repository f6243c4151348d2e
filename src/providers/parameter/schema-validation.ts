import { inject, injectable } from "tsyringe";
import { own } from "../../data/values.ts";
import { capitalised } from "../../data/words.ts";
import { toText } from "../../http/text.ts";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { LEGACY_PACKAGE } from "../../rules/rule-ids.ts";
import { buildValue } from "../../search/changed-value.ts";
import { SchemaSearch } from "../../search/schema-search.ts";
import { buildParameterTarget, type TestTarget } from "../../search/test-target.ts";
import type { Parameter } from "../../spec/document.ts";
import { asInvalidCase, withParameter } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/** Applies the schema rules to a parameter. */
@injectable()
export class ParameterSchemaValidationTestProvider implements TestCaseProvider<Parameter> {
  readonly id = `${LEGACY_PACKAGE}.providers.parameter.ParameterSchemaValidationTestProvider`;

  constructor(@inject(SchemaSearch) private readonly search: SchemaSearch) {}

  provideTestCases(parameter: Parameter, context: TestGenerationContext): Outcome<TestCase[]> {
    const others = context.validCase.pathParams;
    const allowsSlash =
      parameter.in === "path" && toText(own(others, parameter.name) ?? "").includes("/");
    const target = buildParameterTarget(parameter, context, { others, allowsSlash });
    const cases = this.buildInvalidCases(parameter, target, context);
    if (!context.settings.includeBoundaryCases) {
      return Outcome.of(cases);
    }
    return Outcome.of([...cases, ...this.buildBoundaryCases(parameter, target, context)]);
  }

  private buildInvalidCases(
    parameter: Parameter,
    target: TestTarget,
    context: TestGenerationContext,
  ): TestCase[] {
    const { validCase, ledger } = context;
    const { found, gaps } = this.search.findValues(target, context, "invalid");
    ledger.explain(parameter, gaps);
    return found.map(({ description, rule, value, evidence }) => {
      const name = `Invalid ${describeParameter(parameter)}: ${description}`;
      const testCase = asInvalidCase(
        withParameter(validCase, parameter, buildValue(value)),
        name,
        rule,
      );
      return ledger.record(testCase, { ...evidence, element: parameter });
    });
  }

  private buildBoundaryCases(
    parameter: Parameter,
    target: TestTarget,
    context: TestGenerationContext,
  ): TestCase[] {
    const { validCase, ledger } = context;
    const { found } = this.search.findValues(target, context, "boundary");
    return found.map(({ description, rule, value, evidence }) => {
      const name = `Valid ${describeParameter(parameter)}: ${description}`;
      const testCase = { ...withParameter(validCase, parameter, buildValue(value)), name, rule };
      return ledger.record(testCase, { ...evidence, element: parameter });
    });
  }
}

function describeParameter(parameter: Parameter): string {
  return `${capitalised(parameter.in)} ${parameter.name} parameter`;
}
