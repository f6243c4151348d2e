import { inject, injectable } from "tsyringe";
import { own } from "../../data/values.ts";
import { capitalised } from "../../data/words.ts";
import { textOf } from "../../http/text.ts";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { LEGACY_PACKAGE } from "../../rules/rule-ids.ts";
import { RuleSet } from "../../rules/rule-set.ts";
import { Search } from "../../search/search.ts";
import { buildParameterTarget } from "../../search/test-target.ts";
import type { Parameter } from "../../spec/document.ts";
import { rejected, withParameter } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/** Applies the schema rules to a parameter. */
@injectable()
export class ParameterSchemaValidationTestProvider implements TestCaseProvider<Parameter> {
  readonly id = `${LEGACY_PACKAGE}.providers.parameter.ParameterSchemaValidationTestProvider`;

  constructor(@inject(RuleSet) private readonly rules: RuleSet) {}

  provideTestCases(parameter: Parameter, context: TestGenerationContext): Outcome<TestCase[]> {
    const { validCase, ledger, settings } = context;
    const others = validCase.pathParams;
    const allowsSlash = parameter.in === "path" && textOf(own(others, parameter.name) ?? "").includes("/");
    const target = buildParameterTarget(parameter, context, { others, allowsSlash });
    const title = `${capitalised(parameter.in)} ${parameter.name} parameter: `;
    const invalid = new Search(target, this.rules.active, context);
    ledger.explain(parameter, invalid.gaps);
    const cases = invalid.findings.map(({ description, rule, value, evidence }) => {
      const testCase = rejected(withParameter(validCase, parameter, value), `Invalid ${title}${description}`, rule);
      return ledger.record(testCase, { ...evidence, element: parameter });
    });
    const boundary = settings.includeBoundaryCases
      ? new Search(target, this.rules.active, context, "boundary").findings
      : [];
    for (const { description, rule, value, evidence } of boundary) {
      const testCase = { ...withParameter(validCase, parameter, value), name: `Valid ${title}${description}`, rule };
      cases.push(ledger.record(testCase, { ...evidence, element: parameter }));
    }
    return Outcome.of(cases);
  }
}
