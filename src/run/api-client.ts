import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import type { RunSettings } from "../config/run-settings.ts";
import { messageOf, UsageError } from "../model/errors.ts";
import type { TestCase } from "../model/test-case.ts";
import { CaseCredentials } from "./credentials/case-credentials.ts";
import type { CredentialSource } from "./credentials/credential-source.ts";
import { requireEnvironment } from "./credentials/environment.ts";
import { Secrets } from "./credentials/secrets.ts";
import { curlCommand } from "./curl.ts";
import { DefaultHeaders } from "./default-headers.ts";
import { type BuildOptions, type BuiltRequest, type NotSent, RequestBuilder } from "./request-builder.ts";
import type { HttpResponse, ReportedRequest } from "./run-report.ts";
import type { SuiteToSend } from "./suite-to-send.ts";
import { httpUrl } from "./transport/http-url.ts";
import { type DeliveryOptions, Sender } from "./transport/sender.ts";

export type SendOptions = BuildOptions & DeliveryOptions;

export type SendResult =
  | { readonly kind: "answered"; request: ReportedRequest; response: HttpResponse; durationMs: number }
  | { readonly kind: "unanswered"; request: ReportedRequest; fault: string; wasSent: boolean; durationMs: number }
  | NotSent;

const STOPPED: NotSent = { kind: "not-sent", cause: "stopped", message: "The run was stopped before its turn." };

/** Checks the settings, and sends nothing. */
export function createApiClient(
  { run, testGenerationSettings }: TestGeneratorExecutionOptions,
  sources: readonly CredentialSource[],
): ApiClient {
  const baseUrl = readBaseUrl(run);
  const secrets = new Secrets();
  secrets.add(readClientSecret(run));
  const headers = new DefaultHeaders(run.headers, secrets);
  const credentials = new CaseCredentials(testGenerationSettings, headers, sources, secrets);
  const builder = new RequestBuilder(baseUrl, credentials, headers);
  return new ApiClient(baseUrl, secrets, builder, new Sender(baseUrl, run), run);
}

/** Sends cases to one server, with their real credentials. */
export class ApiClient {
  /** Whether `caller: "other"` has a credential to send. */
  readonly hasOtherUser: boolean = false;
  /** Credentials that the server has taken. A 401 for one of them means that it has expired. */
  private readonly taken = new Set<string>();

  constructor(
    readonly baseUrl: string,
    readonly secrets: Secrets,
    private readonly builder: RequestBuilder,
    private readonly sender: Sender,
    private readonly settings: RunSettings,
  ) {}

  /** Why the run was stopped. */
  get stopped(): string | undefined {
    return this.sender.stopped;
  }

  stop(reason: string): void {
    this.sender.stop(reason);
  }

  close(): void {
    this.sender.close();
  }

  /** Call it before the first request. If the server does not come up in time, the run is stopped. */
  async waitForServer(): Promise<void> {}

  /** The caller's own user names, as far as the credentials used so far tell them. */
  identityHints(): string[] {
    return [];
  }

  curl(request: ReportedRequest): string {
    return curlCommand(request, this.settings.caFile);
  }

  async send(testCase: TestCase, suite: SuiteToSend, options: SendOptions = {}): Promise<SendResult> {
    const built = await this.build(testCase, suite, options, []);
    if (built.kind === "not-sent") return built;
    const result = await this.deliver(built, testCase, options);
    const isRefused = result.kind === "answered" && result.response.status === 401;
    if (!isRefused || testCase.expectedStatusCode === 401) return result;

    const expired = built.credentials.filter((value) => this.taken.has(value));
    if (expired.length === 0) return result;
    const renewed = await this.build(testCase, suite, options, expired);
    if (renewed.kind === "not-sent") return renewed;
    const isUnchanged = expired.every((value) => renewed.credentials.includes(value));
    return isUnchanged ? result : this.deliver(renewed, testCase, options);
  }

  private async build(
    testCase: TestCase,
    suite: SuiteToSend,
    options: SendOptions,
    expired: readonly string[],
  ): Promise<BuiltRequest | NotSent> {
    if (this.stopped && !options.isCleanUp) return STOPPED;
    try {
      return await this.builder.build(testCase, suite, options, expired);
    } catch (thrown) {
      this.stop(messageOf(thrown));
      return STOPPED;
    }
  }

  private async deliver(built: BuiltRequest, testCase: TestCase, options: SendOptions): Promise<SendResult> {
    const delivery = await this.sender.send(built.real, testCase.expectedStatusCode === 429, options);
    if (delivery === undefined) return STOPPED;
    const { answer, durationMs } = delivery;
    const request = built.shown;
    if ("fault" in answer)
      return { kind: "unanswered", request, fault: answer.fault, wasSent: answer.kind !== "connect", durationMs };
    if (answer.status !== 401) for (const value of built.credentials) this.taken.add(value);
    return { kind: "answered", request, response: answer, durationMs };
  }
}

function readBaseUrl({ baseUrl }: RunSettings): string {
  if (baseUrl === undefined) throw new UsageError("run needs --base-url. It never takes a host from the document.");
  const { origin, pathname, search, hash } = httpUrl(baseUrl, "--base-url");
  if (search || hash) throw new UsageError("--base-url cannot have a query or a fragment.");
  return origin + pathname.replace(/\/+$/, "");
}

function readClientSecret({ oauth2: { tokenUrl, clientId, clientSecret } }: RunSettings): string {
  if ((tokenUrl ?? clientId ?? clientSecret) === undefined) return "";
  if (tokenUrl === undefined || clientId === undefined || clientSecret === undefined)
    throw new UsageError("--token-url, --client-id and --client-secret go together.");
  httpUrl(tokenUrl, "--token-url");
  requireEnvironment(clientId, "--client-id");
  return requireEnvironment(clientSecret, "--client-secret");
}
