import type { RunSettings } from "../config/run-settings.ts";
import { memoize } from "../data/collections.ts";
import { messageOf } from "../model/errors.ts";
import type { TestCase } from "../model/test-case.ts";
import type { PlannedSuite } from "./plan.ts";
import type { BuiltRequest, RequestBuilder } from "./request-builder.ts";
import type { ReportedRequest } from "./run-report.ts";
import type { Delivery, Sender } from "./transport/sender.ts";
import { expectsSuccess, inconclusive, isValidCase, type Judgement, judge, skipped } from "./verdict.ts";

const READS = new Set(["GET", "HEAD", "OPTIONS"]);
const STOPPED = skipped("stopped", "The run was stopped before its turn.");

export interface Exchange extends Delivery {
  readonly request: ReportedRequest;
}

export interface Attempt {
  readonly judgement: Judgement;
  readonly exchange?: Exchange;
}

/** Takes one case to its verdict, after the valid request of its operation. */
export class CaseRunner {
  /** Credentials that the server has taken. A 401 for one of them means that it has expired. */
  private readonly taken = new Set<string>();

  /** The valid request of a suite, which is sent once. Absent where it may not or cannot be sent. */
  readonly controlOf = memoize(async (suite: PlannedSuite): Promise<Exchange | undefined> => {
    const sent = suite.validCase && (await this.send(suite.validCase, suite));
    return sent && "answer" in sent ? sent : undefined;
  });

  constructor(
    private readonly settings: RunSettings,
    private readonly builder: RequestBuilder,
    private readonly sender: Sender,
  ) {}

  async run(testCase: TestCase, suite: PlannedSuite): Promise<Attempt> {
    const control = await this.controlOf(suite);
    const isControl = control !== undefined && isValidCase(testCase);
    if (control && "fault" in control.answer && !isControl && !this.sender.stopped) {
      const message = `The valid request got no answer, so this one was not sent: ${control.answer.fault}.`;
      return { judgement: inconclusive("valid-refused", message) };
    }
    const exchange = isControl ? control : await this.send(testCase, suite);
    if (!("answer" in exchange)) return { judgement: exchange };
    if ("fault" in exchange.answer && exchange.answer.kind !== "connect" && this.sender.stopped)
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
    const built = await this.build(testCase, suite, []);
    if ("verdict" in built) return built;
    const exchange = await this.deliver(built, testCase);
    const isRefused = statusOf(exchange) === 401 && testCase.expectedStatusCode !== 401;
    const expired = isRefused ? built.credentials.filter((value) => this.taken.has(value)) : [];
    if (expired.length === 0) return exchange;
    const renewed = await this.build(testCase, suite, expired);
    if ("verdict" in renewed) return renewed;
    return expired.every((value) => renewed.credentials.includes(value)) ? exchange : this.deliver(renewed, testCase);
  }

  private async build(testCase: TestCase, suite: PlannedSuite, expired: string[]): Promise<BuiltRequest | Judgement> {
    try {
      return this.sender.stopped ? STOPPED : await this.builder.build(testCase, suite, expired);
    } catch (thrown) {
      this.sender.stop(messageOf(thrown));
      return STOPPED;
    }
  }

  private async deliver({ real, shown, credentials }: BuiltRequest, testCase: TestCase): Promise<Exchange | Judgement> {
    const delivery = await this.sender.send(real, testCase.expectedStatusCode === 429);
    if (delivery === undefined) return STOPPED;
    if ((statusOf(delivery) ?? 401) !== 401) for (const value of credentials) this.taken.add(value);
    return { answer: delivery.answer, durationMs: delivery.durationMs, request: shown };
  }
}

function statusOf(sent: Delivery | Judgement): number | undefined {
  return "answer" in sent && "status" in sent.answer ? sent.answer.status : undefined;
}
