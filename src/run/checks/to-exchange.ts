import type { Attempt } from "../execute/prepared-request.ts";
import { readResponse, toSentRequest } from "../execute/prepared-request.ts";
import type { Exchange } from "./exchange.ts";

/** Nothing for a request that was not sent. */
export function toExchange(kind: Exchange["kind"], attempt: Attempt): Exchange | undefined {
  const sent = toSentRequest(attempt);
  if (sent === undefined) {
    return undefined;
  }
  const { prepared, testCase, request } = sent;
  const { operation } = prepared.profile;
  const bringsServerDown =
    attempt.result.kind !== "not-sent" && attempt.result.outage !== undefined;
  return {
    kind,
    operation,
    testCase,
    request,
    response: readResponse(attempt),
    sent,
    durationMs: attempt.result.kind === "not-sent" ? 0 : attempt.result.durationMs,
    bringsServerDown,
  };
}
