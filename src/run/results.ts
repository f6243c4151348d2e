import type { TestCase } from "../model/test-case.ts";
import type { ApiDocument } from "../spec/document.ts";
import type { ApiClient } from "./api-client.ts";
import type { Attempt, Exchange } from "./case-runner.ts";
import { describeConstraint, describeSent } from "./describe-case.ts";
import type { PlannedSuite } from "./plan.ts";
import type { CaseResult, HttpResponse, OperationResult } from "./run-report.ts";
import { isSuccess } from "./verdict.ts";

/** Keeps a report of many thousand cases small. */
const LONGEST_BODY_OF_A_PASS = 1000;
const SECRET_HEADER = /^set-cookie$|authorization|token|secret|api-?key/i;

/** Puts what happened into the form of the report, which holds no secret. */
export class Results {
  constructor(
    private readonly document: ApiDocument,
    private readonly client: ApiClient,
  ) {}

  ofCase(testCase: TestCase, suite: PlannedSuite, { judgement, exchange }: Attempt): CaseResult {
    const { verdict, cause, message } = judgement;
    const evidence = suite.evidenceOf(testCase);
    const constraints = (evidence?.constraints ?? []).map(describeConstraint);
    return {
      name: testCase.name,
      rule: testCase.rule,
      verdict,
      cause,
      message: message && this.client.secrets.hide(message),
      expectedStatusCode: testCase.expectedStatusCode,
      // Finding lines means reading the document again, which a run without failures is spared.
      constraints:
        verdict === "failed"
          ? constraints.map((one) => ({ ...one, place: this.document.describePlace(one.pointer) }))
          : constraints,
      sent: describeSent(testCase, evidence),
      request: exchange?.request ?? null,
      response: this.responseOf(exchange, verdict === "passed"),
      curl: exchange && verdict !== "passed" ? this.client.curl(exchange.request) : null,
      durationMs: exchange?.durationMs ?? 0,
    };
  }

  ofOperation({ operation }: PlannedSuite, control: Exchange | undefined, cases: CaseResult[]): OperationResult {
    const isAccepted = control && "status" in control.answer && isSuccess(control.answer.status, operation);
    const validRequest = control && {
      request: control.request,
      // What a valid request gets is the API's real data, which may be a new key or a customer's record.
      response: isAccepted ? withoutBody(this.responseOf(control, true)) : this.responseOf(control, false),
      curl: this.client.curl(control.request),
    };
    const { name: operationName, method, path } = operation;
    return { operationName, method, path, validRequest: validRequest ?? null, cases, reached: isAccepted === true };
  }

  private responseOf(exchange: Exchange | undefined, isPass: boolean): HttpResponse | null {
    if (exchange === undefined || "fault" in exchange.answer) return null;
    return this.presentResponse(exchange.answer, isPass);
  }

  presentResponse({ status, headers, body, truncated }: HttpResponse, isPass = false): HttpResponse {
    const hidden = this.client.secrets.hide(body, truncated);
    const kept = isPass ? hidden.slice(0, LONGEST_BODY_OF_A_PASS) : hidden;
    return {
      status,
      headers: headers.map(([name, value]) => [
        name,
        SECRET_HEADER.test(name) ? "[hidden]" : this.client.secrets.hide(value),
      ]),
      body: kept,
      truncated: truncated || kept.length < hidden.length,
    };
  }
}

function withoutBody(response: HttpResponse | null): HttpResponse | null {
  return response && { ...response, body: "", truncated: response.body !== "" };
}
