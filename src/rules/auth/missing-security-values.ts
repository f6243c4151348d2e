import { groupByCarrier } from "../../http/credentials.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { AuthValidationRule } from "../auth-rule.ts";
import type { TestGenerationContext } from "../context.ts";
import { authRuleId } from "../rule-ids.ts";
import {
  authCases,
  describeGroups,
  listSubsets,
  needsCredentials,
  validCredential,
} from "./auth-case.ts";

export class MissingSecurityValuesAuthValidationRule implements AuthValidationRule {
  readonly id = authRuleId("MissingSecurityValues");
  readonly decide = needsCredentials;

  getRuleName(): string {
    return "Missing Security Values";
  }

  *apply(context: TestGenerationContext): Iterable<TestCase> {
    for (const entry of context.operation.security) {
      const valid = groupByCarrier(entry).map((group) =>
        validCredential(group, context.settings.validSecurityValues),
      );
      for (const missing of listSubsets(valid).filter(({ length }) => length < valid.length)) {
        const genuine = valid.filter((credential) => !missing.includes(credential));
        yield* authCases(
          {
            name: `Missing ${describeGroups(missing)} security`,
            status: 401,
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
