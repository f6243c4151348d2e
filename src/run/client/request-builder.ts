import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import { listCredentialKeys, withCredentials } from "../../http/credentials.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { describeError } from "../../model/errors.ts";
import type { TestCase } from "../../model/test-case.ts";
import { parameterKey } from "../../spec/read-parameters.ts";
import type { ReportedRequest } from "../report/run-report.ts";
import { checkSendable } from "./check-sendable.ts";
import type { Callers } from "./credentials/callers.ts";
import {
  type Authorised,
  type CaseCredentials,
  withFilled,
} from "./credentials/case-credentials.ts";
import { type CaseSearch, isLeftToHook } from "./credentials/credential-finder.ts";
import type { HookChain } from "./credentials/hook-chain.ts";
import type { OutgoingRequest } from "./credentials/hooked-client.ts";
import { isUnderPath } from "./credentials/login-cookies.ts";
import type { Secrets } from "./credentials/secrets.ts";
import { type DefaultHeader, selectUntouched, withDefaults } from "./default-headers.ts";
import { toReported } from "./reported-request.ts";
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
  readonly real: OutgoingRequest;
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
  /** Whether a hook may write the credentials of these schemes into it. */
  mayAuthorise(schemes: readonly string[]): boolean;
}

/** Turns a case into the request to send, and into its twin without secrets. */
export class RequestBuilder {
  constructor(
    private readonly baseUrl: string,
    private readonly credentials: CaseCredentials,
    private readonly callers: Callers,
    private readonly hooks: HookChain,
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
    const caller = this.callers.findOwn(operation);
    const hasOwnHeaders = caller !== this.callers.first;
    const headers = await caller.listHeaders(context.expired);
    const isAboutAuth = isAboutCredentials({ testCase, evidence: suite.evidenceOf(testCase) });
    const search = { ...context, headers, hasOwnHeaders, operation, isAboutAuth };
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
    const held = [...authorised.byCarrier.values()]
      .filter(isLeftToHook)
      .flatMap(({ hookSchemes }) => hookSchemes);
    const mayAuthorise = (schemes: readonly string[]): boolean =>
      schemes.some((id) => held.includes(id)) ||
      (!isAboutAuth && !hasOwnHeaders && (schemes.length === 0 || authorised.byCarrier.size === 0));
    return { kind: "identified", authorised, defaults, substitutes: [], mayAuthorise };
  }

  /** A case about credentials must not get in by another one that the server takes too. */
  private async listHeadersBesideCredentials(
    suite: SuiteToSend,
    search: CaseSearch,
  ): Promise<DefaultHeader[]> {
    const others = this.callers
      .findOwn(suite.operation)
      .fixedHeaders.filter((field) => !this.allCredentialKeys.has(parameterKey(field)));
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
    const { other } = this.callers;
    const bare = withCredentials(testCase, suite.operation, []);
    const authorised: Authorised = { kind: "authorised", testCase: bare, byCarrier: new Map() };
    if (context.caller === "anonymous") {
      const { fixedHeaders } = this.callers.findOwn(suite.operation);
      const defaults = fixedHeaders.filter(({ content }) => content.names.length === 0);
      return {
        kind: "identified",
        authorised,
        defaults,
        substitutes: [],
        mayAuthorise: () => false,
      };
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
      mayAuthorise: () => true,
    };
  }

  private encode(
    identified: IdentifiedCase,
    suite: SuiteToSend,
    options: BuildOptions,
  ): BuiltRequest {
    const { authorised } = identified;
    const { rewrite = (request) => request, caller = "first" } = options;
    const encoded = suite.encode(withFilled(authorised, "value"), this.baseUrl);
    const wanted = [...listStandardHeaders(encoded, suite.operation), ...identified.defaults];
    const defaults = [...selectUntouched(wanted, encoded, suite), ...identified.substitutes].filter(
      ({ path }) => isUnderPath(encoded.url, path),
    );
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
    const finish = this.hooks.prepare(
      { operation: suite.operation, caller },
      identified.mayAuthorise,
    );
    return {
      kind: "built",
      real: finish === undefined ? real : { ...real, finish },
      shown: toReported(twin, values, this.baseUrl, this.secrets),
      renewable: values.filter(({ isRenewable }) => isRenewable).map(({ value }) => value),
    };
  }
}

const isAuthorization = (field: DefaultHeader): boolean =>
  field.name.toLowerCase() === "authorization";
