import type { RunSettings } from "../config/run-settings.ts";
import { memoize } from "../data/collections.ts";
import type { TestCase } from "../model/test-case.ts";
import type { ApiClient } from "./api-client.ts";
import type { PlannedSuite } from "./plan.ts";
import type { ReportedRequest } from "./run-report.ts";
import { type Answer, expectsSuccess, inconclusive, isValidCase, type Judgement, judge, skipped } from "./verdict.ts";

const READS = new Set(["GET", "HEAD", "OPTIONS"]);

export interface Exchange {
  readonly answer: Answer;
  readonly durationMs: number;
  readonly request: ReportedRequest;
}

export interface Attempt {
  readonly judgement: Judgement;
  readonly exchange?: Exchange;
}

/** Takes one case to its verdict, after the valid request of its operation. */
export class CaseRunner {
  /** The valid request of a suite, which is sent once. Absent where it may not or cannot be sent. */
  readonly controlOf = memoize(async (suite: PlannedSuite): Promise<Exchange | undefined> => {
    const sent = suite.validCase && (await this.send(suite.validCase, suite));
    return sent && "answer" in sent ? sent : undefined;
  });

  constructor(
    private readonly settings: RunSettings,
    private readonly client: ApiClient,
  ) {}

  async run(testCase: TestCase, suite: PlannedSuite): Promise<Attempt> {
    const control = await this.controlOf(suite);
    const isControl = control !== undefined && isValidCase(testCase);
    if (control && "fault" in control.answer && !isControl && !this.client.stopped) {
      const message = `The valid request got no answer, so this one was not sent: ${control.answer.fault}.`;
      return { judgement: inconclusive("valid-refused", message) };
    }
    const exchange = isControl ? control : await this.send(testCase, suite);
    if (!("answer" in exchange)) return { judgement: exchange };
    if ("fault" in exchange.answer && exchange.answer.kind !== "connect" && this.client.stopped)
      return { exchange, judgement: inconclusive("unreachable", "It was under way when the run stopped.") };
    const judgement = judge(exchange.answer, {
      testCase,
      evidence: suite.evidenceOf(testCase),
      operation: suite.operation,
      control: control?.answer,
      isStrict: this.settings.strictStatus,
    });
    return { exchange, judgement };
  }

  private async send(testCase: TestCase, suite: PlannedSuite): Promise<Exchange | Judgement> {
    if (expectsSuccess(testCase) && !READS.has(testCase.method) && !this.settings.allowWrites)
      return skipped("writes-not-allowed", "It is a valid request that may change data. --allow-writes sends it.");
    const result = await this.client.send(testCase, suite);
    if (result.kind === "not-sent") return skipped(result.cause, result.message);
    const { request, durationMs } = result;
    if (result.kind === "answered") return { request, durationMs, answer: result.response };
    return { request, durationMs, answer: { fault: result.fault, kind: result.wasSent ? "silent" : "connect" } };
  }
}
