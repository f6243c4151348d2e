import { isParameter } from "../../../proof/element.ts";
import type { DocumentedResponse } from "../../../spec/document.ts";
import { findResponse } from "../../../spec/read-responses.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import type { Exchange } from "../exchange.ts";

/** Whether one of these comes depends on the pace of the run, and on what else is under way. */
const STATUSES_OF_TIMING = [408, 423, 425, 429];

/** The mark only keeps the compiler from taking every other answer for a missing one. */
type SuccessfulResponse = HttpResponse & { readonly isSuccessful: true };

export function isSuccessful(response: HttpResponse | undefined): response is SuccessfulResponse {
  return response !== undefined && response.status >= 200 && response.status < 300;
}

/**
 * A 501 says that the operation is not there. A 503 and a 504 say that the server is busy, whatever
 * it is sent.
 */
export function isCrash(response: HttpResponse | undefined): boolean {
  return (
    response !== undefined && response.status >= 500 && ![501, 503, 504].includes(response.status)
  );
}

/**
 * The answer, if it is fair to hold it against the responses that the document lists for the
 * operation.
 */
export function findAnswerToJudge(exchange: Exchange): HttpResponse | undefined {
  const { kind, operation, request, response, judgement, evidence } = exchange;
  if (response === undefined || request.method !== operation.method) {
    return undefined;
  }
  // A crash and a failed case are findings already, and each bug is to be named once.
  if (response.status >= 500 || judgement?.verdict === "failed") {
    return undefined;
  }
  if (STATUSES_OF_TIMING.includes(response.status)) {
    return undefined;
  }
  if (kind === "probe") {
    return isSuccessful(response) ? response : undefined;
  }
  // A router that turns a bad path value away answers for no operation.
  const isAboutPath =
    evidence?.element !== undefined &&
    isParameter(evidence.element) &&
    evidence.element.in === "path";
  const isFromRouter =
    isAboutPath && !isSuccessful(response) && response.status !== 400 && response.status !== 422;
  return isFromRouter ? undefined : response;
}

export interface DocumentedAnswer {
  readonly response: HttpResponse;
  readonly documented: DocumentedResponse;
}

export function findDocumentedAnswer(exchange: Exchange): DocumentedAnswer | undefined {
  const response = findAnswerToJudge(exchange);
  const documented = response && findResponse(exchange.operation, response.status);
  return response && documented && { response, documented };
}

/** Whether HTTP lets the answer have a body. */
export function mayHaveBody({ request }: Exchange, { status }: HttpResponse): boolean {
  return request.method !== "HEAD" && ![204, 205, 304].includes(status);
}
