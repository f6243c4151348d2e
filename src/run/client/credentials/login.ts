import type { LoginSettings } from "../../../config/credential-settings.ts";
import type { HttpRequest } from "../../../http/encoder.ts";
import { headerIn, isHeaderName, isHeaderValue } from "../../../http/headers.ts";
import { joinPairs, type Pair } from "../../../http/text.ts";
import { describeError, UsageError } from "../../../model/errors.ts";
import type { Network } from "../../../network/network.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import { type DefaultHeader, type HeaderField, splitFields } from "../default-headers.ts";
import { askEndpoint, describeEndpoint } from "./ask-endpoint.ts";
import { splitPrefix } from "./credential-parts.ts";
import { describeTokenPlace, findToken, readTokenPlace, type TokenPlace } from "./login-answer.ts";
import { readCookies } from "./login-cookies.ts";
import { describeRefusal } from "./login-refusal.ts";
import { type LoginRequest, readLoginRequest } from "./login-request.ts";
import { readSession } from "./login-session.ts";
import type { Masked, Secrets } from "./secrets.ts";
import { type Renewable, scheduleRenewal, TokenCache } from "./token-cache.ts";

const TOKEN_MARK = "{token}";

export interface LoginContext {
  readonly baseUrl: string;
  readonly network: Network;
  readonly timeoutSeconds: number;
  readonly secrets: Secrets;
  /** The names of the headers that the document's operations take. */
  listDocumentedHeaders(): readonly string[];
  /** Starts the names of its secrets. */
  readonly label: string;
  /** Applies the hooks of plugins to a request for the API's origin. */
  finish(request: HttpRequest): Promise<HttpRequest>;
  /**
   * The user's headers for the API, such as its tenant. A login at another origin does not get
   * them.
   */
  readonly apiHeaders: readonly Pair[];
}

interface LoginPlan {
  /** Its key in the config. */
  readonly setting: string;
  readonly settings: LoginSettings;
  readonly request: LoginRequest;
  readonly tokenPlace: TokenPlace;
  /** The header or cookie for later requests, with `{token}` in it. */
  readonly template: HeaderField<string>;
}

/** What later requests carry of one login. */
export interface LoggedIn extends Renewable {
  /** The header or cookie that proves the login. */
  readonly token: DefaultHeader;
  /** The other cookies, and the CSRF token. */
  readonly session: readonly DefaultHeader[];
}

/** Checks the settings, and sends nothing. */
export function createLogin(login: LoginSettings, setting: string, context: LoginContext): Login {
  const tokenPlace = readTokenPlace(login, setting);
  const request = readLoginRequest(login, setting, context.baseUrl, context.secrets);
  if (login.csrfHeader !== undefined && !isHeaderName(login.csrfHeader)) {
    throw new UsageError(`${setting}.csrfHeader must be the name of a header.`);
  }
  return new Login(
    { setting, settings: login, request, tokenPlace, template: readTemplate(login, setting) },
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

  /** Throws where the login fails. */
  get(expired: readonly string[]): Promise<LoggedIn> {
    return this.tokens.get(expired).catch((thrown) => {
      throw new Error(
        `The login of ${this.plan.setting} failed: ${describeError(thrown).replace(/\.$/, "")}.`,
      );
    });
  }

  private async logIn(): Promise<LoggedIn> {
    const { settings, request, template } = this.plan;
    const { baseUrl, secrets, label } = this.context;
    const askedAt = performance.now();
    const response = await this.ask(request.url, request);
    const { value, lifeInSeconds } = await this.readToken(response);
    const mask = (text: string, name: string): Masked => secrets.mask(text, label + name);
    return {
      value,
      renewAt: scheduleRenewal(askedAt, lifeInSeconds),
      token: { ...template, content: { ...mask(value, template.name), isRenewable: true } },
      session: readSession(response, {
        settings,
        loginUrl: request.url,
        apiUrl: new URL(baseUrl),
        documentedHeaders: this.context.listDocumentedHeaders(),
        mask,
      }),
    };
  }

  private async readToken(
    response: HttpResponse,
  ): Promise<{ value: string; lifeInSeconds: unknown }> {
    const { request, tokenPlace, template } = this.plan;
    // The body is not repeated, as it may quote the password.
    const answered = `${describeEndpoint(request.url)} answered ${response.status}`;
    if (response.status >= 400) {
      throw new Error(answered);
    }
    const found = findToken(response, tokenPlace);
    if (found === undefined || tokenPlace.kind === "cookie") {
      const refusal = await describeRefusal(response, request, (url) => this.visit(url, response));
      if (refusal !== undefined) {
        throw new Error(`${answered}, ${refusal}`);
      }
    }
    if (found === undefined) {
      throw new Error(`${answered}, with no ${describeTokenPlace(tokenPlace)}`);
    }

    // An answer may give the token with its `Bearer`, which the template then must not repeat.
    const token = template.content === TOKEN_MARK ? found.token : splitPrefix(found.token).secret;
    this.context.secrets.add(token);
    const value = template.content.replaceAll(TOKEN_MARK, () => token);
    if (!isHeaderValue(value)) {
      throw new Error(`${answered}, with a token that a header cannot carry`);
    }
    return { value, lifeInSeconds: found.lifeInSeconds };
  }

  private visit(url: URL, answer: HttpResponse): Promise<HttpResponse> {
    const cookies = readCookies(answer).map(({ name, value }): Pair => [name, value]);
    const headers: Pair[] = cookies.length > 0 ? [["Cookie", joinPairs(cookies, "; ")]] : [];
    return this.ask(url, { method: "GET", headers, body: null });
  }

  private async ask(
    url: URL,
    { method, headers, body }: Omit<HttpRequest, "url">,
  ): Promise<HttpResponse> {
    const { baseUrl, apiHeaders, network, timeoutSeconds, finish } = this.context;
    if (url.origin !== new URL(baseUrl).origin) {
      return askEndpoint(url, { method, headers, body }, network, timeoutSeconds);
    }
    const inherited = apiHeaders.filter(
      ([name]) => headerIn(headers, name.toLowerCase()) === undefined,
    );
    const whole = describeEndpoint(url) + url.search;
    const finished = await finish({
      method,
      url: whole,
      headers: [...inherited, ...headers],
      body,
    });
    return askEndpoint(new URL(finished.url), finished, network, timeoutSeconds);
  }
}
