import { describeRoute } from "../../model/test-case.ts";
import { GATEWAY_FAILURES, NOT_FOUND, WRONG_STATE } from "../../policy/statuses.ts";
import { FORCE_WORDS } from "../../policy/words.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import { listInputs } from "../../resources/requests/inputs.ts";
import { summariseRefusal } from "../discover/describe-refusal.ts";
import type { RunContext } from "../execute/context.ts";
import { listPreconditions } from "../execute/preconditions.ts";
import type { Attempt, PreparedRequest } from "../execute/prepared-request.ts";
import { isAccepted, readStatus } from "../execute/prepared-request.ts";

/** Why an item is still on the server. */
export interface FailedRemoval {
  readonly reason: string;
  readonly isCertain: boolean;
  /** Whether time, or the removal of another item, may yet help. */
  readonly mayPass: boolean;
  /** The longest pause, in seconds, that is worth making before another try. */
  readonly patience?: number;
  /** Whether the server has said that it removed the item. */
  readonly wasAccepted?: boolean;
  /** The request that would remove it. */
  readonly prepared?: PreparedRequest;
}

export function describeFailure(attempt: Attempt): FailedRemoval {
  const { prepared, result } = attempt;
  const route = describeRoute(prepared.profile.operation);
  const reason = isAccepted(attempt)
    ? `The server still shows it, though ${route} got ${readStatus(attempt)}.`
    : `${route} ${summariseRefusal(result)}.`;
  const status = readStatus(attempt) ?? 0;
  const mayLag = isAccepted(attempt) || WRONG_STATE.includes(status);
  const patience = status === 202 || GATEWAY_FAILURES.includes(status) ? 4 : Number(mayLag);
  return {
    reason,
    isCertain: true,
    mayPass: true,
    patience,
    prepared,
    wasAccepted: isAccepted(attempt),
  };
}

/** What a refused removal may lack: the item's current ETag, or a switch such as `force`. */
export function listMends(attempt: Attempt, context: RunContext): Binding[] {
  const { prepared } = attempt;
  const status = readStatus(attempt) ?? 0;
  if (status === 412 || status === 428) {
    return listPreconditions(prepared, context);
  }
  const { validCase, operation } = prepared.template;
  return (NOT_FOUND.includes(status) ? [] : listInputs(validCase, operation, context.document))
    .filter(
      ({ name, schema }) =>
        FORCE_WORDS.has(name.toLowerCase()) && toPlainSchema(schema).type === "boolean",
    )
    .map((input) => ({ input, source: { kind: "fixed", value: true } }));
}
