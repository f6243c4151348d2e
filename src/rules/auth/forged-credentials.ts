import { groupByCarrier } from "../../http/credentials.ts";
import { type Forgery, listMadeUpForgeries } from "../../http/forged-credentials.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { AuthValidationRule } from "../auth-rule.ts";
import type { TestGenerationContext } from "../context.ts";
import { authCases, describeGroups, needsCredentials, validCredential } from "./auth-case.ts";

export const WRONG_PASSWORD_RULE_ID = "testgen.rules.auth.WrongPasswordAuthValidationRule";

/**
 * Sends a credential that has the right form, which only a server that really checks it can refuse.
 */
abstract class ForgeryRule implements AuthValidationRule {
  abstract readonly id: string;
  protected abstract readonly forgery: Forgery;
  /** The words before the place of the credential, in the name of a case. */
  protected abstract readonly caseName: string;
  readonly decide = needsCredentials;

  abstract getRuleName(): string;

  *apply(context: TestGenerationContext): Iterable<TestCase> {
    const { forgery, caseName } = this;
    for (const entry of context.operation.security) {
      const valid = groupByCarrier(entry).map((group) =>
        validCredential(group, context.settings.validSecurityValues),
      );
      for (const target of valid) {
        const value = listMadeUpForgeries(target).get(forgery);
        if (value === undefined) {
          continue;
        }
        const forged = { carrier: target.carrier, schemes: [], value };
        const genuine = valid.filter((credential) => credential !== target);
        const sent = valid.map((credential) => (credential === target ? forged : credential));
        const name = `${caseName} ${describeGroups([target])} security`;
        yield* authCases({ name, status: 401, rule: this.id, entry, genuine, sent }, context);
      }
    }
  }
}

export class ForgedCredentialAuthValidationRule extends ForgeryRule {
  readonly id = "testgen.rules.auth.ForgedCredentialAuthValidationRule";
  protected readonly forgery = "wrong-secret";
  protected readonly caseName = "Forged";

  getRuleName(): string {
    return "Forged Credential";
  }
}

export class UnsignedTokenAuthValidationRule extends ForgeryRule {
  readonly id = "testgen.rules.auth.UnsignedTokenAuthValidationRule";
  protected readonly forgery = "unsigned-token";
  protected readonly caseName = "Unsigned token in";

  getRuleName(): string {
    return "Unsigned Token";
  }
}

export class WrongPasswordAuthValidationRule extends ForgeryRule {
  readonly id = WRONG_PASSWORD_RULE_ID;
  protected readonly forgery = "wrong-password";
  protected readonly caseName = "Wrong password in";

  getRuleName(): string {
    return "Wrong Password";
  }
}
