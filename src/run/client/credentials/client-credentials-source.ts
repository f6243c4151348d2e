import { inject, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../../../config/config.ts";
import { requireEnvironment } from "../../../config/environment.ts";
import { lazy } from "../../../data/collections.ts";
import { isScoped } from "../../../http/credentials.ts";
import type { CredentialAnswer, CredentialRequest, CredentialSource } from "./credential-source.ts";

/**
 * Gets a token for each set of scopes by the OAuth2 client credentials grant, from the URL that the
 * user gave.
 */
@injectable()
export class ClientCredentialsSource implements CredentialSource {
  readonly id = "oauth2";
  private readonly endpoint = lazy(async () => {
    const { TokenEndpoint } = await import("./token-endpoint.ts");
    return new TokenEndpoint(this.options.run);
  });

  constructor(@inject(OPTIONS) private readonly options: TestGeneratorExecutionOptions) {}

  async provide({
    schemes,
    withheldScopes,
    expired,
  }: CredentialRequest): Promise<CredentialAnswer> {
    if (this.options.run.oauth2.tokenUrl === undefined || !schemes.some(isScoped)) {
      return undefined;
    }
    const isAboutScopes = withheldScopes.length > 0;
    const scopes =
      (isAboutScopes ? undefined : this.readGivenScopes()) ??
      [...new Set(schemes.flatMap((scheme) => scheme.scopes))].sort();
    const endpoint = await this.endpoint();
    const token = await endpoint.getToken(scopes, expired);
    if (token.kind === "refused") {
      // Endpoints have many ways to refuse the odd scopes of such a case.
      if (!isAboutScopes && !(await endpoint.blamesScopes(token))) {
        throw new Error(`${token.answer}, with no access token`);
      }
      return {
        reason: `The token endpoint gives no token for the scopes [${scopes}]: ${token.answer}.`,
      };
    }
    const extra = withheldScopes.filter((scope) => token.scopes.includes(scope));
    if (extra.length > 0) {
      return { reason: `Asked for [${scopes}], the token endpoint also granted [${extra}].` };
    }
    return token.value;
  }

  /** Some endpoints take only a scope of their own, such as `api://shop/.default`. */
  private readGivenScopes(): string[] | undefined {
    const { scope } = this.options.run.oauth2.parameters;
    return scope === undefined
      ? undefined
      : requireEnvironment(scope, "run.oauth2.parameters.scope").split(" ").filter(Boolean);
  }
}
