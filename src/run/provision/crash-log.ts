import type { Attempt } from "./prepared-request.ts";
import { readStatus } from "./prepared-request.ts";

/**
 * The parts of an error that differ from one request to the next: fresh values, hashes and numbers.
 */
const VARYING_TEXT = /tg[a-z]{8,}|[\da-f-]{8,}|\d+/gi;
const LONGEST_SIGNATURE = 200;

/** A 501 only says that the server lacks something. */
export function isCrash(attempt: Pick<Attempt, "result">): boolean {
  const status = readStatus(attempt) ?? 0;
  return status >= 500 && status !== 501;
}

/**
 * Tells the crashes that a request causes from those that come of two writes meeting, such as a
 * lock that is taken. Those would blame whichever case happened to be under way, and another one in
 * each run.
 */
export class CrashLog {
  private readonly seenAlone = new Set<string>();

  /** Requests that `nameKind` gives the same name vouch for each other's crashes. */
  constructor(
    private readonly nameKind = ({ prepared }: Attempt): string => prepared.profile.operation.name,
  ) {}

  note(attempt: Attempt): void {
    if (isCrash(attempt) && !attempt.metWrite) {
      this.seenAlone.add(this.describeCrash(attempt));
    }
  }

  /** Whether the request should be built anew, and sent while no other is under way. */
  isInDoubt(attempt: Attempt): boolean {
    return (
      isCrash(attempt) &&
      attempt.metWrite === true &&
      !this.seenAlone.has(this.describeCrash(attempt))
    );
  }

  private describeCrash(attempt: Attempt): string {
    const { result } = attempt;
    const { status = 0, body = "" } = result.kind === "answered" ? result.response : {};
    return `${this.nameKind(attempt)} ${status} ${body.replace(VARYING_TEXT, "").slice(0, LONGEST_SIGNATURE)}`;
  }
}
