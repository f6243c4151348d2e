import { requireEnvironment } from "../../../config/environment.ts";
import type { RunSettings } from "../../../config/run-settings.ts";
import { getOrPut } from "../../../data/collections.ts";
import { tryParseJson } from "../../../data/json.ts";
import { asList, isObject, type JsonObject, mapValues } from "../../../data/values.ts";
import { encodeBasic } from "../../../http/forged-credentials.ts";
import { type Pair, percentEncode } from "../../../http/text.ts";
import { readNetwork } from "../../../network/network.ts";
import { readHttpUrl } from "../transport/http-url.ts";
import { askEndpoint, describeEndpoint, encodeForm, FORM_TYPE } from "./ask-endpoint.ts";
import { readJwt } from "./credential-parts.ts";
import { scheduleRenewal, TokenCache } from "./token-cache.ts";

export interface AccessToken {
  /** With `Bearer`. Absent where the endpoint refuses these scopes. */
  readonly value?: string;
  /** What was granted, which may be more than what was asked. */
  readonly scopes: readonly string[];
  readonly renewAt: number;
}

/** An OAuth2 token endpoint, and the tokens that it has given. */
export class TokenEndpoint {
  private readonly byScopes = new Map<string, TokenCache<AccessToken>>();

  constructor(private readonly settings: RunSettings) {}

  getToken(scopes: readonly string[], expired?: string): Promise<AccessToken> {
    const cache = getOrPut(
      this.byScopes,
      scopes.join(" "),
      () => new TokenCache(() => this.fetchToken(scopes)),
    );
    return cache.get(expired === undefined ? [] : [expired]);
  }

  private async fetchToken(scopes: readonly string[]): Promise<AccessToken> {
    const { settings } = this;
    const url = readHttpUrl(settings.oauth2.tokenUrl ?? "", "--token-url");
    const askedAt = performance.now();
    const response = await askEndpoint(
      url,
      this.buildRequest(scopes),
      readNetwork(settings),
      settings.timeout,
    );
    const parsed = tryParseJson(response.body);
    const { access_token, expires_in, scope, error }: JsonObject = isObject(parsed) ? parsed : {};
    if (error === "invalid_scope") {
      return { scopes: [], renewAt: Number.POSITIVE_INFINITY };
    }
    if (response.status >= 300 || typeof access_token !== "string") {
      // Only the code is repeated: a description may quote the client's secret.
      const code = typeof error === "string" && /^[a-z_]{1,40}$/.test(error) ? ` (${error})` : "";
      throw new Error(
        `${describeEndpoint(url)} answered ${response.status}${code}, with no access token`,
      );
    }
    // Some endpoints grant more than was asked, and say so only inside the JWT.
    const claims = readJwt(access_token)?.claims;
    const granted = scope ?? claims?.scope ?? claims?.scp ?? scopes;
    return {
      value: `Bearer ${access_token}`,
      scopes: asList(granted).flatMap((text) => String(text).split(" ")),
      renewAt: scheduleRenewal(askedAt, expires_in),
    };
  }

  private buildRequest(scopes: readonly string[]): {
    method: string;
    headers: Pair[];
    body: string;
  } {
    const {
      clientId = "",
      clientSecret = "",
      clientAuthentication,
      parameters,
    } = this.settings.oauth2;
    const id = requireEnvironment(clientId, "--client-id");
    const secret = requireEnvironment(clientSecret, "--client-secret");
    const isBasic = clientAuthentication === "BASIC";
    const body = encodeForm({
      grant_type: "client_credentials",
      ...(scopes.length > 0 && { scope: scopes.join(" ") }),
      ...(!isBasic && { client_id: id, client_secret: secret }),
      ...mapValues(parameters, (value, key) =>
        requireEnvironment(value, `run.oauth2.parameters.${key}`),
      ),
    });
    const headers: Pair[] = [
      ["Accept", "application/json"],
      ["Content-Type", FORM_TYPE],
    ];
    if (isBasic) {
      headers.push(["Authorization", encodeBasic(`${percentEncode(id)}:${percentEncode(secret)}`)]);
    }
    return { method: "POST", headers, body };
  }
}
