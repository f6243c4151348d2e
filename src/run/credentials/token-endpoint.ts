import { Buffer } from "node:buffer";
import type { RunSettings } from "../../config/run-settings.ts";
import { tryParseJson } from "../../data/json.ts";
import { asList, isObject, type JsonObject, mapValues } from "../../data/values.ts";
import { joinPairs, type Pair, percentEncode } from "../../http/text.ts";
import { HttpClient } from "../transport/http-client.ts";
import { httpUrl } from "../transport/http-url.ts";
import { requireEnvironment } from "./environment.ts";

const MOST_BYTES = 1 << 20;
/** The share of a token's life after which a new one is fetched, so that none expires on its way. */
const RENEWAL = 0.8;

export interface Token {
  /** With `Bearer`. Absent where the endpoint refuses these scopes. */
  readonly value?: string;
  /** What was granted, which may be more than what was asked. */
  readonly scopes: readonly string[];
  readonly renewAt: number;
}

/** An OAuth2 token endpoint, and the tokens that it has given. */
export class TokenEndpoint {
  private readonly url: URL;
  private readonly client: HttpClient;
  private readonly tokens = new Map<string, Promise<Token>>();

  constructor(private readonly settings: RunSettings) {
    this.url = httpUrl(settings.oauth2.tokenUrl ?? "", "--token-url");
    this.client = new HttpClient(this.url, { ...settings, maxResponseBytes: MOST_BYTES });
  }

  async tokenFor(scopes: readonly string[], expired?: string): Promise<Token> {
    const key = scopes.join(" ");
    const kept = this.tokens.get(key);
    const token = await kept;
    if (token && performance.now() < token.renewAt && !(expired && token.value === expired)) return token;
    // Another request may have started the renewal while this one waited.
    const latest = this.tokens.get(key);
    const renewed = latest && latest !== kept ? latest : this.fetch(scopes);
    this.tokens.set(key, renewed);
    return renewed;
  }

  private async fetch(scopes: readonly string[]): Promise<Token> {
    const address = this.url.origin + this.url.pathname;
    const askedAt = performance.now();
    const answer = await this.client.send({ method: "POST", url: address + this.url.search, ...this.form(scopes) });
    this.client.close();
    if ("fault" in answer) throw new Error(`no answer from ${address}: ${answer.fault}`);
    const parsed = tryParseJson(answer.body);
    const { access_token, expires_in, scope, error }: JsonObject = isObject(parsed) ? parsed : {};
    if (error === "invalid_scope") return { scopes: [], renewAt: Number.POSITIVE_INFINITY };
    if (answer.status >= 300 || typeof access_token !== "string") {
      // Only the code is repeated: a description may quote the client's secret.
      const code = typeof error === "string" && /^[a-z_]{1,40}$/.test(error) ? ` (${error})` : "";
      throw new Error(`${address} answered ${answer.status}${code}, with no access token`);
    }
    const granted = scope ?? scopesClaimedBy(access_token) ?? scopes;
    return {
      value: `Bearer ${access_token}`,
      scopes: asList(granted).flatMap((text) => String(text).split(" ")),
      renewAt: askedAt + (Number(expires_in) || Number.POSITIVE_INFINITY) * 1000 * RENEWAL,
    };
  }

  private form(scopes: readonly string[]): { headers: Pair[]; body: string } {
    const { clientId = "", clientSecret = "", clientAuthentication, parameters } = this.settings.oauth2;
    const id = requireEnvironment(clientId, "--client-id");
    const secret = requireEnvironment(clientSecret, "--client-secret");
    const isBasic = clientAuthentication === "BASIC";
    const fields: Record<string, string> = {
      grant_type: "client_credentials",
      ...(scopes.length > 0 && { scope: scopes.join(" ") }),
      ...(!isBasic && { client_id: id, client_secret: secret }),
      ...mapValues(parameters, (value, key) => requireEnvironment(value, `run.oauth2.parameters.${key}`)),
    };
    const headers: Pair[] = [
      ["Accept", "application/json"],
      ["Content-Type", "application/x-www-form-urlencoded"],
    ];
    const login = Buffer.from(`${percentEncode(id)}:${percentEncode(secret)}`).toString("base64");
    if (isBasic) headers.push(["Authorization", `Basic ${login}`]);
    const pairs = Object.entries(fields).map(([name, value]): Pair => [percentEncode(name), percentEncode(value)]);
    return { headers, body: joinPairs(pairs, "&") };
  }
}

/** Some endpoints grant more than was asked, and say so only inside the JWT. */
function scopesClaimedBy(token: string): unknown {
  const claims = tryParseJson(Buffer.from(token.split(".")[1] ?? "", "base64url").toString());
  return isObject(claims) ? (claims.scope ?? claims.scp) : undefined;
}
