import { Buffer } from "node:buffer";
import type { Operation } from "../../spec/document.ts";
import { describeConstraint, describeSent } from "../cases/describe-case.ts";
import type { CaseOutcome, OpenedOperation } from "../cases/operation-run.ts";
import type { PlannedSuite } from "../cases/planned-suite.ts";
import type { Engine } from "../engine.ts";
import type { Attempt } from "../execute/prepared-request.ts";
import {
  describeRepairs,
  describeSetUp,
  findMismatches,
  listRequiredInputs,
} from "./describe-set-up.ts";
import type { CaseResult, HttpResponse, OperationResult } from "./run-report.ts";

/** Keeps a report of many thousand cases small. */
const LONGEST_BODY_OF_A_PASS = 1000;
const SECRET_HEADER = /^set-cookie$|authorization|token|secret|api-?key/i;

/** Puts what happened into the form of the report, which holds no secret. */
export class ResultWriter {
  constructor(
    private readonly engine: Engine,
    /** Without it, a passed case has no details. In a large run, those take much memory. */
    private readonly describesPasses: boolean,
  ) {}

  describeCase({ testCase, judgement, attempt }: CaseOutcome, suite: PlannedSuite): CaseResult {
    const { client, document } = this.engine.context;
    const { verdict, cause, message } = judgement;
    const sent = attempt?.result.kind === "not-sent" ? undefined : attempt?.result;
    const brief = {
      name: testCase.name,
      rule: testCase.rule,
      verdict,
      cause,
      message: message && client.secrets.hide(message),
      expectedStatusCode: testCase.expectedStatusCode,
      constraints: [],
      sent: null,
      request: null,
      response: null,
      curl: null,
      durationMs: sent?.durationMs ?? 0,
    };
    if (verdict === "passed" && !this.describesPasses) {
      return brief;
    }

    const evidence = suite.evidenceOf(testCase);
    const constraints = (evidence?.constraints ?? []).map(describeConstraint);
    return {
      ...brief,
      // Finding lines means reading the document again, which a run without failures is spared.
      constraints:
        verdict === "failed"
          ? constraints.map((one) => ({ ...one, place: document.describePlace(one.pointer) }))
          : constraints,
      sent: describeSent(sent && attempt ? attempt.testCase : testCase, evidence),
      request: sent?.request ?? null,
      response: this.describeResponse(
        attempt,
        verdict === "passed" ? LONGEST_BODY_OF_A_PASS : undefined,
      ),
      curl: sent && verdict !== "passed" ? client.curl(sent.request) : null,
    };
  }

  describeOperation(
    { suite, valid, obstacle, template }: OpenedOperation,
    cases: readonly CaseResult[],
  ): OperationResult {
    const { context, validRequests } = this.engine;
    const { name: operationName, method, path } = suite.operation;
    const { result, prepared } = valid;
    const reached = obstacle === undefined;
    // What an accepted valid request gets is the API's real data, which may be a new key or a
    // customer's record.
    const response = this.describeResponse(valid, reached ? 0 : undefined);
    const repairs = reached
      ? describeRepairs(prepared, validRequests.recall(template).firstPlan)
      : [];
    return {
      operationName,
      method,
      path,
      reached,
      validRequest:
        result.kind === "not-sent"
          ? null
          : { request: result.request, response, curl: context.client.curl(result.request) },
      setUp: describeSetUp(prepared, context.client),
      repairs: repairs.map((repair) => context.client.secrets.hide(repair)),
      requiredInputs: reached ? listRequiredInputs(prepared, validRequests.recall(template)) : [],
      mismatches: reached ? findMismatches(prepared) : [],
      cases,
    };
  }

  describeUntested({ name: operationName, method, path }: Operation): OperationResult {
    return {
      operationName,
      method,
      path,
      reached: false,
      validRequest: null,
      setUp: [],
      repairs: [],
      mismatches: [],
      cases: [],
    };
  }

  private describeResponse(
    attempt: Attempt | undefined,
    mostCharacters?: number,
  ): HttpResponse | null {
    return attempt?.result.kind === "answered"
      ? this.presentResponse(attempt.result.response, mostCharacters)
      : null;
  }

  presentResponse(
    { status, headers, body, truncated }: HttpResponse,
    mostCharacters?: number,
  ): HttpResponse {
    const { client, run } = this.engine.context;
    // Answers that may hold ids are read far beyond what a report keeps.
    const start = cutToBytes(mostCharacters === 0 ? "" : body, run.maxResponseBytes);
    const isCut = truncated || start.length < body.length;
    const hidden = client.secrets.hide(start, isCut);
    const kept = hidden.slice(0, mostCharacters);
    return {
      status,
      headers: headers.map(([name, value]) => [
        name,
        SECRET_HEADER.test(name) ? "[hidden]" : client.secrets.hide(value),
      ]),
      body: kept,
      truncated: isCut || kept.length < hidden.length,
    };
  }
}

function cutToBytes(text: string, mostBytes: number): string {
  if (text.length * 3 <= mostBytes) {
    return text;
  }
  const bytes = Buffer.from(text.slice(0, mostBytes + 1));
  return bytes.length <= mostBytes
    ? text
    : bytes
        .subarray(0, mostBytes)
        .toString()
        .replace(/\uFFFD$/, "");
}
