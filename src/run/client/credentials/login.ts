import type { LoginSettings } from "../../../config/credential-settings.ts";
import { headerIn, isHeaderName, isHeaderValue } from "../../../http/headers.ts";
import type { Pair } from "../../../http/text.ts";
import { describeError, UsageError } from "../../../model/errors.ts";
import type { Network } from "../../../network/network.ts";
import { type DefaultHeader, type HeaderField, splitFields } from "../default-headers.ts";
import { askEndpoint, describeEndpoint } from "./ask-endpoint.ts";
import { splitPrefix } from "./credential-parts.ts";
import { describeTokenPlace, findToken, readTokenPlace, type TokenPlace } from "./login-answer.ts";
import { type LoginRequest, readLoginRequest } from "./login-request.ts";
import type { Secrets } from "./secrets.ts";
import { scheduleRenewal, TokenCache } from "./token-cache.ts";

const TOKEN_MARK = "{token}";

export interface LoginContext {
  readonly baseUrl: string;
  readonly network: Network;
  readonly timeoutSeconds: number;
  readonly secrets: Secrets;
  /**
   * The user's headers for the API, such as its tenant. A login at another origin does not get
   * them.
   */
  readonly apiHeaders: readonly Pair[];
}

interface LoginPlan {
  /** Its key in the config. */
  readonly setting: string;
  readonly request: LoginRequest;
  readonly tokenPlace: TokenPlace;
  /** The header or cookie for later requests, with `{token}` in it. */
  readonly template: HeaderField<string>;
}

/** Checks the settings, and sends nothing. */
export function createLogin(login: LoginSettings, setting: string, context: LoginContext): Login {
  const tokenPlace = readTokenPlace(login, setting);
  const request = readLoginRequest(login, setting, context.baseUrl, context.secrets);
  return new Login(
    { setting, request, tokenPlace, template: readTemplate(login, setting) },
    context,
  );
}

function readTemplate(
  { sendAs, tokenCookie }: LoginSettings,
  setting: string,
): HeaderField<string> {
  const usual = tokenCookie === undefined ? "Authorization: Bearer " : `Cookie: ${tokenCookie}=`;
  const [name = "", value = ""] = (sendAs ?? usual + TOKEN_MARK).split(/:\s*(.*)/s);
  const [field, ...more] = splitFields([[name, value]]);
  if (field?.content.includes(TOKEN_MARK) && more.length === 0 && isHeaderName(name)) {
    return field;
  }
  throw new UsageError(
    `${setting}.sendAs must be one header or cookie, such as "X-Auth-Token: ${TOKEN_MARK}".`,
  );
}

/** Logs in through the API's own endpoint, and again when the token runs out. */
export class Login {
  private readonly tokens = new TokenCache(() => this.logIn());

  constructor(
    private readonly plan: LoginPlan,
    private readonly context: LoginContext,
  ) {}

  get userNames(): readonly string[] {
    return this.plan.request.userNames;
  }

  /** The header or cookie that proves the login. Throws where the login fails. */
  async getHeader(expired: readonly string[]): Promise<DefaultHeader> {
    const { template, setting } = this.plan;
    const { value } = await this.tokens.get(expired).catch((thrown) => {
      throw new Error(`The login of ${setting} failed: ${describeError(thrown)}.`);
    });
    const label = setting.includes("otherUser") ? `other ${template.name}` : template.name;
    return {
      ...template,
      content: { ...this.context.secrets.mask(value, label), isRenewable: true },
    };
  }

  private async logIn(): Promise<{ value: string; renewAt: number }> {
    const { request, tokenPlace, template } = this.plan;
    const { network, timeoutSeconds, secrets } = this.context;
    const askedAt = performance.now();
    const response = await askEndpoint(
      request.url,
      { ...request, headers: this.listHeaders() },
      network,
      timeoutSeconds,
    );
    // The body is not repeated, as it may quote the password.
    const answered = `${describeEndpoint(request.url)} answered ${response.status}`;
    if (response.status >= 400) {
      throw new Error(answered);
    }
    const found = findToken(response, tokenPlace);
    if (found === undefined) {
      throw new Error(`${answered}, with no ${describeTokenPlace(tokenPlace)}`);
    }

    // An answer may give the token with its `Bearer`, which the template then must not repeat.
    const token = template.content === TOKEN_MARK ? found.token : splitPrefix(found.token).secret;
    secrets.add(token);
    const value = template.content.replaceAll(TOKEN_MARK, () => token);
    if (!isHeaderValue(value)) {
      throw new Error(`${answered}, with a token that a header cannot carry`);
    }
    return { value, renewAt: scheduleRenewal(askedAt, found.lifeInSeconds) };
  }

  private listHeaders(): Pair[] {
    const { url, headers } = this.plan.request;
    const inherited =
      url.origin === new URL(this.context.baseUrl).origin ? this.context.apiHeaders : [];
    return [
      ...inherited.filter(([name]) => headerIn(headers, name.toLowerCase()) === undefined),
      ...headers,
    ];
  }
}
