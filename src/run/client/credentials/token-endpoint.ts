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

/** The endpoint's answer to one set of scopes. */
export type Grant = { readonly renewAt: number } & (
  | {
      readonly kind: "granted";
      /** With `Bearer`. */
      readonly value: string;
      /** What was granted, which may be more than what was asked. */
      readonly scopes: readonly string[];
    }
  | {
      readonly kind: "refused";
      /** Such as `https://login.example.com/token answered 400 (invalid_scope)`. */
      readonly answer: string;
      readonly error: unknown;
    }
);

/** An OAuth2 token endpoint, and the tokens that it has given. */
export class TokenEndpoint {
  private readonly byScopes = new Map<string, TokenCache<Grant>>();

  constructor(private readonly settings: RunSettings) {}

  /** Throws where the endpoint neither grants nor refuses. */
  getToken(scopes: readonly string[], expired?: string): Promise<Grant> {
    const cache = getOrPut(
      this.byScopes,
      scopes.join(" "),
      () => new TokenCache(() => this.fetchToken(scopes)),
    );
    return cache.get(expired === undefined ? [] : [expired]);
  }

  /**
   * Whether a refusal is one of these scopes, and not of the client. `access_denied` may mean
   * either, as for a wrong audience, so the answers to other scopes decide.
   */
  async blamesScopes({ error }: Extract<Grant, { kind: "refused" }>): Promise<boolean> {
    if (error !== "access_denied") {
      return error === "invalid_scope";
    }
    const isNotDenied = (grant: Grant): boolean =>
      grant.kind === "granted" || grant.error !== error;
    const others = await Promise.all([...this.byScopes.values()].map((cache) => cache.get([])));
    return others.some(isNotDenied) || isNotDenied(await this.getToken([]));
  }

  private async fetchToken(scopes: readonly string[]): Promise<Grant> {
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
    if (response.status >= 300 || typeof access_token !== "string") {
      return readRefusal(url, response.status, error);
    }
    // Some endpoints grant more than was asked, and say so only inside the JWT.
    const claims = readJwt(access_token)?.claims;
    const granted = scope ?? claims?.scope ?? claims?.scp ?? scopes;
    return {
      kind: "granted",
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
      parameters: { scope: _, ...parameters },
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

function readRefusal(url: URL, status: number, error: unknown): Grant {
  // Only the code is repeated: a description may quote the client's secret.
  const code = typeof error === "string" && /^[a-z_]{1,40}$/.test(error) ? ` (${error})` : "";
  const answer = `${describeEndpoint(url)} answered ${status}${code}`;
  const isRefusal = (status === 400 || status === 403) && error !== "invalid_client";
  if (!isRefusal && error !== "invalid_scope") {
    throw new Error(`${answer}, with no access token`);
  }
  return { kind: "refused", answer, error, renewAt: Number.POSITIVE_INFINITY };
}
