import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import type { RunSettings } from "../config/run-settings.ts";
import { UsageError } from "../model/errors.ts";
import { VERSION } from "../model/product.ts";
import { CaseRunner } from "./case-runner.ts";
import { CaseCredentials } from "./credentials/case-credentials.ts";
import type { CredentialSource } from "./credentials/credential-source.ts";
import { requireEnvironment } from "./credentials/environment.ts";
import { Secrets } from "./credentials/secrets.ts";
import { DefaultHeaders } from "./default-headers.ts";
import type { Plan, PlannedSuite } from "./plan.ts";
import { RequestBuilder } from "./request-builder.ts";
import { Results } from "./results.ts";
import { type CaseResult, type OperationResult, type RunReport, summaryOf } from "./run-report.ts";
import { httpUrl } from "./transport/http-url.ts";
import { Sender } from "./transport/sender.ts";

export interface RunListener {
  onCase(): void;
  onOperation(result: OperationResult): void;
}

/** One run against one server. Making it checks the settings, and sends nothing. */
export class Runner {
  readonly baseUrl: string;
  private readonly settings: RunSettings;
  private readonly secrets = new Secrets();
  private readonly sender: Sender;
  private readonly cases: CaseRunner;

  constructor({ run, testGenerationSettings }: TestGeneratorExecutionOptions, sources: readonly CredentialSource[]) {
    this.settings = run;
    this.baseUrl = baseUrlOf(run);
    this.secrets.add(clientSecretOf(run));
    const headers = new DefaultHeaders(run.headers, this.secrets);
    const credentials = new CaseCredentials(testGenerationSettings, headers, sources, this.secrets);
    this.sender = new Sender(this.baseUrl, run);
    this.cases = new CaseRunner(run, new RequestBuilder(this.baseUrl, credentials, headers), this.sender);
  }

  /** The cases that are left end as skipped, and `run` gives its report. */
  stop(reason: string): void {
    this.sender.stop(reason);
  }

  async run({ document, suites, errors }: Plan, listener: RunListener): Promise<RunReport> {
    const started = new Date();
    const results = new Results(document, this.secrets, this.settings.caFile);
    const operations: OperationResult[] = [];
    const queue = turnsOf(suites);
    const work = async (): Promise<void> => {
      for (const { suite, suiteIndex, testCase, caseIndex, progress } of queue) {
        progress.cases[caseIndex] = results.ofCase(testCase, suite, await this.cases.run(testCase, suite));
        listener.onCase();
        if (--progress.left > 0) continue;
        const result = results.ofOperation(suite, await this.cases.controlOf(suite), progress.cases);
        operations[suiteIndex] = result;
        if (!this.sender.stopped) listener.onOperation(result);
      }
    };
    await Promise.all(Array.from({ length: this.settings.concurrency }, work)).finally(() => this.sender.close());
    return {
      version: VERSION,
      title: document.title,
      baseUrl: this.baseUrl,
      startedAt: started.toISOString(),
      durationMs: Date.now() - started.getTime(),
      stopped: this.sender.stopped === undefined ? null : this.secrets.hide(this.sender.stopped),
      summary: summaryOf(operations.flatMap(({ cases }) => cases)),
      errors,
      operations,
    };
  }
}

/** Each case with its place in the report, which so has one order whatever order the answers come in. */
function* turnsOf(suites: readonly PlannedSuite[]) {
  for (const [suiteIndex, suite] of suites.entries()) {
    const { testCases } = suite.suite;
    const progress = { cases: [] as CaseResult[], left: testCases.length };
    for (const [caseIndex, testCase] of testCases.entries()) yield { suite, suiteIndex, testCase, caseIndex, progress };
  }
}

function baseUrlOf({ baseUrl }: RunSettings): string {
  if (baseUrl === undefined) throw new UsageError("run needs --base-url. It never takes a host from the document.");
  const { origin, pathname, search, hash } = httpUrl(baseUrl, "--base-url");
  if (search || hash) throw new UsageError("--base-url cannot have a query or a fragment.");
  return origin + pathname.replace(/\/+$/, "");
}

function clientSecretOf({ oauth2: { tokenUrl, clientId, clientSecret } }: RunSettings): string {
  if ((tokenUrl ?? clientId ?? clientSecret) === undefined) return "";
  if (tokenUrl === undefined || clientId === undefined || clientSecret === undefined)
    throw new UsageError("--token-url, --client-id and --client-secret go together.");
  httpUrl(tokenUrl, "--token-url");
  requireEnvironment(clientId, "--client-id");
  return requireEnvironment(clientSecret, "--client-secret");
}
