import { counted } from "../data/words.ts";
import { listRemaining } from "./clean-up/leftovers.ts";
import type { RunContext } from "./execute/context.ts";
import type { Inspection } from "./findings/inspection.ts";
import type { CaseResult } from "./report/run-report.ts";

const CHECK_EVERY_MS = 100;
/** What clean-up is expected to take for each item that it has to remove, and for the reports. */
const SECONDS_FOR_AN_ITEM = 0.1;
const SHARE_FOR_THE_END = 0.15;

/** Stops the tests when `--max-time` or `--max-failures` says so. */
export class RunLimits {
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  private readonly timer: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly context: RunContext,
    private readonly inspection: Inspection,
  ) {
    const { maxTime } = context.run;
    this.deadline = performance.now() + (maxTime ?? Number.POSITIVE_INFINITY) * 1000;
    this.timer =
      maxTime === undefined
        ? undefined
        : setInterval(() => this.checkTime(maxTime), CHECK_EVERY_MS);
  }

  /** Known findings do not count, and neither does a second place of one cause. */
  checkFailures(result?: CaseResult): void {
    const { maxFailures } = this.context.run;
    if (
      maxFailures !== undefined &&
      (result?.verdict ?? "failed") === "failed" &&
      this.inspection.countFailures() >= maxFailures
    ) {
      this.context.client.stop(
        `The run has stopped at ${counted(maxFailures, "failure")}, as --max-failures asks.`,
      );
    }
  }

  end(): void {
    clearInterval(this.timer);
  }

  private checkTime(maxTime: number): void {
    const { holdings, client } = this.context;
    const items = listRemaining(holdings).filter(({ wasRemovalAccepted }) => !wasRemovalAccepted);
    const reserve = maxTime * SHARE_FOR_THE_END + items.length * SECONDS_FOR_AN_ITEM;
    if (performance.now() + reserve * 1000 >= this.deadline) {
      client.stop(`The tests were ended in time for --max-time ${maxTime}.`);
    }
  }
}
