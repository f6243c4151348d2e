import { GATEWAY_FAILURES, isCrashStatus } from "../../policy/statuses.ts";
import { ANY_MARK } from "../../resources/requests/fresh-values.ts";
import { WRONG_PASSWORD_RULE_ID } from "../../rules/auth/forged-credentials.ts";
import type { ApiClient } from "../client/api-client.ts";
import { isThrottled } from "./pauses.ts";
import type { Attempt } from "./prepared-request.ts";
import { readResponse, readStatus } from "./prepared-request.ts";
import type { Turns } from "./turns.ts";

/** The parts of an error that differ from one request to the next: fresh values, hashes and numbers. */
const VARYING_TEXT = new RegExp(`${ANY_MARK.source}[a-z]*|[\\da-f-]{8,}|\\d+`, "gi");
const LONGEST_SIGNATURE = 200;

export const withoutVaryingText = (text: string): string => text.replace(VARYING_TEXT, "");

/** Whether the server crashed on a request, dropped it or let it time out. */
export function isFailure({ result, testCase }: Attempt): boolean {
  if (result.kind !== "answered") {
    return result.kind === "unanswered" && result.wasSent;
  }
  const { response } = result;
  return (
    isCrashStatus(response.status) &&
    !isThrottled(response) &&
    response.status !== testCase.expectedStatusCode
  );
}

/**
 * Tells the failures that a request causes from those that chance does, such as a lock that another
 * write holds. Those would blame whichever case was under way, and another one in each run.
 */
export class CrashLog {
  readonly unsteady: Attempt[] = [];
  private readonly seenAlone = new Set<string>();

  constructor(
    private readonly client: ApiClient,
    private readonly turns: Turns,
  ) {}

  /**
   * A failure counts only if it comes again. `send` builds the request anew each time, so that no
   * write is resent. Requests of one `kind` vouch for each other that a crash needs no second write.
   */
  async confirm<T extends Attempt | undefined>(
    kind: string,
    send: (isAlone: boolean, isNewFailure?: boolean) => Promise<T>,
    trustsCrash = false,
  ): Promise<T> {
    const first = await send(false);
    if (
      first === undefined ||
      !isFailure(first) ||
      this.client.stopped !== undefined ||
      first.testCase.rule === WRONG_PASSWORD_RULE_ID
    ) {
      return first;
    }
    const signature = describeFailure(kind, first);
    const mayBeLoad = GATEWAY_FAILURES.includes(readStatus(first) ?? 502);
    if (trustsCrash && (!mayBeLoad || first.result.kind === "unanswered")) {
      return first;
    }
    const isAlone = mayBeLoad || (first.metWrite === true && !this.seenAlone.has(signature));
    let second = await send(isAlone, !this.seenAlone.has(signature));
    if (second && !isAlone && isFailure(second) && describeFailure(kind, second) !== signature) {
      second = await send(true, true);
    }
    if (second === undefined || second.result.kind === "not-sent") {
      return first;
    }
    return this.compare(kind, first, second);
  }

  private compare<T extends Attempt>(kind: string, first: Attempt, second: T): T {
    if (!isFailure(second)) {
      this.unsteady.push(first);
      if (first.metWrite) {
        this.turns.noteClash();
      }
      return second;
    }
    if (
      second.result.kind === "unanswered" &&
      this.turns.isLaborious(second.prepared.profile.operation)
    ) {
      this.unsteady.push({ ...second, isMerelySlow: true });
      return { ...second, isMerelySlow: true };
    }
    this.seenAlone.add(describeFailure(kind, second));
    return { ...second, hasComeAgain: true };
  }
}

function describeFailure(kind: string, attempt: Attempt): string {
  const { status = 0, body = "" } = readResponse(attempt) ?? {};
  return `${kind} ${status} ${withoutVaryingText(body.slice(0, 2000)).slice(0, LONGEST_SIGNATURE)}`;
}
