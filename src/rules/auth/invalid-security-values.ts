import { readTestDataText } from "../../config/test-data.ts";
import { type Credential, groupByCarrier } from "../../http/credentials.ts";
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

export class InvalidSecurityValuesAuthValidationRule implements AuthValidationRule {
  readonly id = authRuleId("InvalidSecurityValues");
  readonly decide = needsCredentials;

  getRuleName(): string {
    return "Invalid Security Values";
  }

  *apply(context: TestGenerationContext): Iterable<TestCase> {
    const { validSecurityValues, overrideBasicTestData } = context.settings;
    const forged = ({ carrier, schemes }: Credential): Credential => {
      const key = schemes.every(({ type }) => type === "apiKey")
        ? "invalidApiKey"
        : "invalidAuthorizationHeader";
      return { carrier, schemes: [], value: readTestDataText(overrideBasicTestData, key) };
    };
    for (const entry of context.operation.security) {
      const valid = groupByCarrier(entry).map((group) =>
        validCredential(group, validSecurityValues),
      );
      for (const wrong of listSubsets(valid)) {
        if (wrong.some((credential) => forged(credential).value === credential.value)) {
          continue;
        }
        const genuine = valid.filter((credential) => !wrong.includes(credential));
        const sent = valid.map((credential) =>
          wrong.includes(credential) ? forged(credential) : credential,
        );
        yield* authCases(
          {
            name: `Invalid ${describeGroups(wrong)} security`,
            status: 401,
            rule: this.id,
            entry,
            genuine,
            sent,
          },
          context,
        );
      }
    }
  }
}
