import type { TestCase } from "../../model/test-case.ts";
import type { AuthValidationRule } from "../auth-rule.ts";
import type { TestGenerationContext } from "../context.ts";
import { authRuleId } from "../rule-ids.ts";
import { authCases, needsCredentials } from "./auth-case.ts";

export class AllSecurityMissedAuthValidationRule implements AuthValidationRule {
  readonly id = authRuleId("AllSecurityMissed");
  readonly decide = needsCredentials;

  getRuleName(): string {
    return "All Security Missed";
  }

  apply(context: TestGenerationContext): Iterable<TestCase> {
    return authCases(
      { name: "No security values provided", status: 401, rule: this.id, entry: [], genuine: [] },
      context,
    );
  }
}
