import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import { listCredentialKeys, withCredentials } from "../../http/credentials.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { percentEncode } from "../../http/text.ts";
import { describeError } from "../../model/errors.ts";
import type { TestCase } from "../../model/test-case.ts";
import { parameterKey } from "../../spec/read-parameters.ts";
import type { ReportedRequest } from "../report/run-report.ts";
import { checkSendable } from "./check-sendable.ts";
import type { Caller } from "./credentials/caller.ts";
import {
  type Authorised,
  type CaseCredentials,
  withFilled,
} from "./credentials/case-credentials.ts";
import type { CaseSearch } from "./credentials/credential-finder.ts";
import { type Masked, type Secrets, toVariable } from "./credentials/secrets.ts";
import { type DefaultHeader, selectUntouched, withDefaults } from "./default-headers.ts";
import { listStandardHeaders } from "./standard-headers.ts";
import type { SuiteToSend } from "./suite-to-send.ts";

export interface BuildOptions {
  /**
   * Whose credentials go with it. An anonymous request has none, and no default header that may be
   * a secret.
   */
  readonly caller?: "first" | "other" | "anonymous";
  /**
   * Changes the encoded request. It is called for the real request and for its twin without
   * secrets.
   */
  readonly rewrite?: (request: HttpRequest) => HttpRequest;
}

export interface NotSent {
  readonly kind: "not-sent";
  readonly cause: "no-credential" | "unsendable" | "stopped";
  readonly message: string;
}

export interface BuiltRequest {
  readonly kind: "built";
  readonly real: HttpRequest;
  readonly shown: ReportedRequest;
  /** The values in it that a login or a credential source can give anew. */
  readonly renewable: readonly string[];
}

interface BuildContext extends BuildOptions {
  /** Values to get anew. */
  readonly expired: readonly string[];
  readonly mayTryRealUser: boolean;
}

/** A case with all that says who sends it. */
interface IdentifiedCase {
  readonly kind: "identified";
  readonly authorised: Authorised;
  /** They go with it, unless the case is about them. */
  readonly defaults: readonly DefaultHeader[];
  /** They go with it in the place of the credentials that it lost. */
  readonly substitutes: readonly DefaultHeader[];
}

/** Turns a case into the request to send, and into its twin without secrets. */
export class RequestBuilder {
  constructor(
    private readonly baseUrl: string,
    private readonly credentials: CaseCredentials,
    private readonly callers: { readonly first: Caller; readonly other: Caller | undefined },
    /** Where the credentials of any operation of the document travel. */
    private readonly allCredentialKeys: ReadonlySet<string>,
    private readonly secrets: Secrets,
  ) {}

  /** Throws where a login or a credential source fails. */
  async build(
    testCase: TestCase,
    suite: SuiteToSend,
    context: BuildContext,
  ): Promise<BuiltRequest | NotSent> {
    const isFirst = (context.caller ?? "first") === "first";
    const identified = await (isFirst
      ? this.asFirstUser(testCase, suite, context)
      : this.asSomeoneElse(testCase, suite, context));
    if (identified.kind === "not-sent") {
      return identified;
    }
    try {
      return this.encode(identified, suite, context);
    } catch (thrown) {
      return {
        kind: "not-sent",
        cause: "unsendable",
        message: `The request cannot be sent: ${describeError(thrown)}.`,
      };
    }
  }

  private async asFirstUser(
    testCase: TestCase,
    suite: SuiteToSend,
    context: BuildContext,
  ): Promise<IdentifiedCase | NotSent> {
    const { operation } = suite;
    const { first } = this.callers;
    const headers = await first.listHeaders(context.expired);
    const isAboutAuth = isAboutCredentials({ testCase, evidence: suite.evidenceOf(testCase) });
    const search = { ...context, headers, operation, isAboutAuth };
    const authorised = await this.credentials.authorise(testCase, search);
    if (authorised.kind === "lacking") {
      return { kind: "not-sent", cause: "no-credential", message: authorised.reason };
    }
    // A credential comes only by way of its placeholder, so a case that removes or forges one never
    // gets it back.
    const offered = search.isAboutAuth
      ? await this.listHeadersBesideCredentials(suite, search)
      : headers;
    const defaults = offered.filter(
      (field) => !listCredentialKeys(operation).has(parameterKey(field)),
    );
    return { kind: "identified", authorised, defaults, substitutes: [] };
  }

  /** A case about credentials must not get in by another one that the server takes too. */
  private async listHeadersBesideCredentials(
    suite: SuiteToSend,
    search: CaseSearch,
  ): Promise<DefaultHeader[]> {
    const others = this.callers.first.fixedHeaders.filter(
      (field) => !this.allCredentialKeys.has(parameterKey(field)),
    );
    if (suite.validCase === undefined || !others.some(isAuthorization)) {
      return others;
    }
    // Beside the operation's own credential, `Authorization` is for a gateway. Alone, it is how the
    // user gets in.
    const own = await this.credentials.authorise(suite.validCase, {
      ...search,
      isAboutAuth: false,
    });
    return own.kind === "authorised" ? others : others.filter((field) => !isAuthorization(field));
  }

  private async asSomeoneElse(
    testCase: TestCase,
    suite: SuiteToSend,
    context: BuildContext,
  ): Promise<IdentifiedCase | NotSent> {
    const { first, other } = this.callers;
    const bare = withCredentials(testCase, suite.operation, []);
    const authorised: Authorised = { kind: "authorised", testCase: bare, byCarrier: new Map() };
    if (context.caller === "anonymous") {
      const defaults = first.fixedHeaders.filter(({ content }) => content.names.length === 0);
      return { kind: "identified", authorised, defaults, substitutes: [] };
    }
    if (other === undefined) {
      return {
        kind: "not-sent",
        cause: "no-credential",
        message: "There is no other user. Give --other-user.",
      };
    }
    return {
      kind: "identified",
      authorised,
      defaults: [],
      substitutes: await other.listHeaders(context.expired),
    };
  }

  private encode(
    identified: IdentifiedCase,
    suite: SuiteToSend,
    options: BuildOptions,
  ): BuiltRequest {
    const { authorised } = identified;
    const { rewrite = (request) => request } = options;
    const encoded = suite.encode(withFilled(authorised, "value"), this.baseUrl);
    const wanted = [...listStandardHeaders(encoded, suite.operation), ...identified.defaults];
    const defaults = [...selectUntouched(wanted, encoded, suite), ...identified.substitutes];
    const real = rewrite(withDefaults(encoded, defaults, "value"));
    checkSendable(real, this.baseUrl);

    const credentials = [...authorised.byCarrier.values()];
    const values = [...credentials, ...defaults.map(({ content }) => content)];
    const buildTwin = (): HttpRequest => {
      const masked =
        credentials.length === 0
          ? encoded
          : suite.encode(withFilled(authorised, "shown"), this.baseUrl);
      return { ...rewrite(withDefaults(masked, defaults, "shown")), body: real.body };
    };
    const twin = values.some(({ value, shown }) => value !== shown) ? buildTwin() : real;
    return {
      kind: "built",
      real,
      shown: this.toReported(twin, values),
      renewable: values.filter(({ isRenewable }) => isRenewable).map(({ value }) => value),
    };
  }

  private toReported(
    { method, url, headers, body }: HttpRequest,
    values: readonly Masked[],
  ): ReportedRequest {
    const maskedTarget = this.secrets.maskTokens(url.slice(this.baseUrl.length));
    const maskedBody = this.secrets.maskTokens(body ?? "");
    const secrets = [
      ...new Set([...values, maskedTarget, maskedBody].flatMap(({ names }) => names)),
    ];
    return {
      method,
      url: this.baseUrl + unescapeVariables(maskedTarget.shown, secrets),
      headers,
      body: body === null ? null : maskedBody.shown,
      secrets,
    };
  }
}

const isAuthorization = (field: DefaultHeader): boolean =>
  field.name.toLowerCase() === "authorization";

function unescapeVariables(url: string, names: readonly string[]): string {
  return names.reduce(
    (text, name) => text.replaceAll(percentEncode(toVariable(name)), toVariable(name)),
    url,
  );
}
