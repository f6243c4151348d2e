import { withCredentials } from "../http/credentials.ts";
import type { HttpRequest } from "../http/encoder.ts";
import { isHeaderName } from "../http/headers.ts";
import { percentEncode } from "../http/text.ts";
import { messageOf } from "../model/errors.ts";
import type { TestCase } from "../model/test-case.ts";
import { type Authorised, type CaseCredentials, withFilled } from "./credentials/case-credentials.ts";
import { type DefaultHeaders, withDefaults } from "./default-headers.ts";
import type { ReportedRequest } from "./run-report.ts";
import type { SuiteToSend } from "./suite-to-send.ts";

export interface BuildOptions {
  /** Whose credentials go with it. An anonymous request has none, and no default header that may be a secret. */
  readonly caller?: "first" | "other" | "anonymous";
  /** Changes the encoded request. It is called for the real request and for its twin without secrets. */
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
  readonly credentials: readonly string[];
}

/** Turns a case into the request to send, and into its twin without secrets. */
export class RequestBuilder {
  constructor(
    private readonly baseUrl: string,
    private readonly credentials: CaseCredentials,
    private readonly headers: DefaultHeaders,
  ) {}

  async build(
    testCase: TestCase,
    suite: SuiteToSend,
    options: BuildOptions,
    expired: readonly string[],
  ): Promise<BuiltRequest | NotSent> {
    if (options.caller === "other")
      return { kind: "not-sent", cause: "no-credential", message: "There is no other user." };
    const isAuthCase = isAboutAuth(testCase, suite);
    const toSend = options.caller === "anonymous" ? withCredentials(testCase, suite.operation, []) : testCase;
    const authorised = await this.credentials.authorise(toSend, suite.operation, isAuthCase, expired);
    if ("reason" in authorised) return { kind: "not-sent", cause: "no-credential", message: authorised.reason };
    try {
      return this.encode(authorised, suite, options);
    } catch (thrown) {
      return { kind: "not-sent", cause: "unsendable", message: `The request cannot be sent: ${messageOf(thrown)}.` };
    }
  }

  private encode(authorised: Authorised, suite: SuiteToSend, options: BuildOptions): BuiltRequest {
    const { caller, rewrite = (request) => request } = options;
    const encoded = suite.encode(withFilled(authorised, "value"), this.baseUrl);
    const defaults = this.headers
      .for(encoded, suite)
      .filter(({ content }) => caller !== "anonymous" || content.names.length === 0);
    const real = rewrite(withDefaults(encoded, defaults, "value"));
    checkSendable(real, this.baseUrl);
    const credentials = [...authorised.bySlot.values()];
    const secrets = [...credentials, ...defaults.map(({ content }) => content)].flatMap(({ names }) => names);
    const masked = credentials.length === 0 ? encoded : suite.encode(withFilled(authorised, "shown"), this.baseUrl);
    const { method, headers, url: maskedUrl } = rewrite(withDefaults(masked, defaults, "shown"));
    const url = secrets.reduce((text, name) => text.replaceAll(percentEncode(`\${${name}}`), `\${${name}}`), maskedUrl);
    return {
      kind: "built",
      real,
      shown: { method, url, headers, body: real.body, secrets: [...new Set(secrets)] },
      credentials: credentials.map(({ value }) => value),
    };
  }
}

function isAboutAuth(testCase: TestCase, suite: SuiteToSend): boolean {
  const evidence = suite.evidenceOf(testCase);
  return evidence ? evidence.constraints[0]?.keyword === "security" : [401, 403].includes(testCase.expectedStatusCode);
}

/** A saved suite or a credential may hold anything, and a line break would split the request in two. */
function checkSendable({ method, url, headers }: HttpRequest, baseUrl: string): void {
  if (!isHeaderName(method)) throw new Error("its method is not a word");
  if (url[baseUrl.length] !== "/") throw new Error("its path does not start with a slash");
  if (!/^[!-~]+$/.test(url)) throw new Error("its URL is not printable ASCII");
  for (const [name, value] of headers) {
    if (!isHeaderName(name)) throw new Error(`"${name}" is not a header name`);
    if (/[^\t -~\xa0-\uffff]/.test(value)) throw new Error(`its header ${name} has a control character`);
    if (/^(content-length|transfer-encoding)$/i.test(name)) throw new Error(`only the client may write ${name}`);
  }
}
