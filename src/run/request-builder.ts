import type { HttpRequest } from "../http/encoder.ts";
import { isHeaderName } from "../http/headers.ts";
import { percentEncode } from "../http/text.ts";
import { messageOf } from "../model/errors.ts";
import type { TestCase } from "../model/test-case.ts";
import { type Authorised, type CaseCredentials, withFilled } from "./credentials/case-credentials.ts";
import { type DefaultHeaders, withDefaults } from "./default-headers.ts";
import type { PlannedSuite } from "./plan.ts";
import type { ReportedRequest } from "./run-report.ts";
import { isAboutAuth, type Judgement, skipped } from "./verdict.ts";

export interface BuiltRequest {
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

  async build(testCase: TestCase, suite: PlannedSuite, expired: readonly string[]): Promise<BuiltRequest | Judgement> {
    const isAuthCase = isAboutAuth(testCase, suite.evidenceOf(testCase));
    const authorised = await this.credentials.authorise(testCase, suite.operation, isAuthCase, expired);
    if ("reason" in authorised) return skipped("no-credential", authorised.reason);
    try {
      return this.encode(authorised, suite);
    } catch (thrown) {
      return skipped("unsendable", `The request cannot be sent: ${messageOf(thrown)}.`);
    }
  }

  private encode(authorised: Authorised, suite: PlannedSuite): BuiltRequest {
    const encoded = suite.encode(withFilled(authorised, "value"), this.baseUrl);
    const defaults = this.headers.for(encoded, suite);
    const real = withDefaults(encoded, defaults, "value");
    checkSendable(real, this.baseUrl);
    const credentials = [...authorised.bySlot.values()];
    const secrets = [...credentials, ...defaults.map(({ content }) => content)].flatMap(({ names }) => names);
    const masked = credentials.length === 0 ? encoded : suite.encode(withFilled(authorised, "shown"), this.baseUrl);
    const { method, headers } = withDefaults(masked, defaults, "shown");
    const url = secrets.reduce(
      (text, name) => text.replaceAll(percentEncode(`\${${name}}`), `\${${name}}`),
      masked.url,
    );
    return {
      real,
      shown: { method, url, headers, body: real.body, secrets: [...new Set(secrets)] },
      credentials: credentials.map(({ value }) => value),
    };
  }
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
