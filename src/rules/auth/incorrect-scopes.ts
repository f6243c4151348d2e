import { readTestDataText } from "../../config/test-data.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { AuthValidationRule } from "../auth-rule.ts";
import type { TestGenerationContext } from "../context.ts";
import { authRuleId } from "../rule-ids.ts";
import { authCases, needsCredentials, withScopes } from "./auth-case.ts";

export class IncorrectScopesAuthValidationRule implements AuthValidationRule {
  readonly id = authRuleId("IncorrectScopes");
  readonly decide = needsCredentials;

  getRuleName(): string {
    return "Incorrect Scopes";
  }

  *apply(context: TestGenerationContext): Iterable<TestCase> {
    const wrongScope = readTestDataText(
      context.settings.overrideBasicTestData,
      "invalidSecurityScope",
    );
    for (const entry of context.operation.security) {
      for (const { id } of entry.filter(({ scopes }) => scopes.length > 0)) {
        const genuine = withScopes(
          entry,
          (scheme) => (scheme.id === id ? [wrongScope] : scheme.scopes),
          context,
        );
        yield* authCases(
          {
            name: `${id} security scheme has invalid scope`,
            status: 403,
            rule: this.id,
            entry,
            genuine,
          },
          context,
        );
      }
    }
  }
}
