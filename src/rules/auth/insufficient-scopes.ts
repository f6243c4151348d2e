import { groupBy } from "../../data/collections.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { AuthValidationRule } from "../auth-rule.ts";
import type { TestGenerationContext } from "../context.ts";
import { authRuleId } from "../rule-ids.ts";
import { authCases, listSubsets, needsCredentials, withScopes } from "./auth-case.ts";

export class InsufficientScopesAuthValidationRule implements AuthValidationRule {
  readonly id = authRuleId("InsufficientScopes");
  readonly decide = needsCredentials;

  getRuleName(): string {
    return "Insufficient Scopes";
  }

  *apply(context: TestGenerationContext): Iterable<TestCase> {
    for (const entry of context.operation.security) {
      for (const withheld of listSubsets(
        entry.flatMap(({ id, scopes }) => scopes.map((scope) => ({ id, scope }))),
      )) {
        const byScheme = groupBy(withheld, ({ id }) => id);
        const lists = [...byScheme].map(
          ([id, own]) => `[${own.map(({ scope }) => scope)}] scopes of ${id}`,
        );
        const isKept = (id: string, scope: string): boolean =>
          !byScheme.get(id)?.some((one) => one.scope === scope);
        const genuine = withScopes(
          entry,
          ({ id, scopes }) => scopes.filter((scope) => isKept(id, scope)),
          context,
        );
        yield* authCases(
          {
            name: `Missing ${lists.join(" and ")} in security`,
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
