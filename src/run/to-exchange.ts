import type { Exchange } from "./checks/exchange.ts";
import type { Attempt } from "./provision/prepared-request.ts";

/** Nothing for a request that was not sent. */
export function toExchange(
  kind: Exchange["kind"],
  { prepared, testCase, result }: Attempt,
): Exchange | undefined {
  if (result.kind === "not-sent") {
    return undefined;
  }
  const response = result.kind === "answered" ? result.response : undefined;
  return {
    kind,
    operation: prepared.profile.operation,
    testCase,
    request: result.request,
    response,
  };
}
