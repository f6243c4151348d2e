import { printable } from "../data/escapes.ts";
import { counted } from "../data/words.ts";
import type { Logger } from "../model/logger.ts";
import { operationLine } from "../run/reporters/terminal.ts";
import type { RunEvent } from "../run/run-event.ts";
import { ProgressBar } from "./progress-bar.ts";

/** Against a fast server, a write for each line would slow the run. */
const LINES_EVERY_MS = 100;

/** Shows how far a run is: as a bar on a terminal, and as a line for each operation in a log. */
export class RunProgress {
  private readonly bar: ProgressBar;
  private readonly lines: string[] = [];
  private readonly paused = new Set<string | null>();
  private cases = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly logger: Logger,
    hasBar: boolean,
  ) {
    this.bar = new ProgressBar(0, "operations", hasBar);
  }

  show(event: RunEvent): void {
    if (event.kind === "case") {
      this.cases++;
    }
    this.bar.show(event.done, event.total, this.describeWork(event));
    if (event.kind === "pause" && !process.stderr.isTTY && !this.paused.has(event.operation)) {
      this.paused.add(event.operation);
      this.logger.info(`The run is ${describePause(event)}.`);
    }
    if (event.kind !== "operation" || process.stderr.isTTY) {
      return;
    }
    this.lines.push(operationLine(event.result));
    this.timer ??= setTimeout(() => this.flush(), LINES_EVERY_MS);
  }

  private describeWork(event: RunEvent): string {
    const { kind } = event;
    if (event.kind === "pause") {
      return `operations, ${describePause(event)}`;
    }
    if (kind === "set-up") {
      return "lists read for set-up";
    }
    if (kind === "probes") {
      return "operations probed";
    }
    if (kind === "clean-up") {
      return "resources cleaned up";
    }
    return `operations, ${counted(this.cases, "case")}`;
  }

  /** Makes room for other output. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.bar.clear();
    if (this.lines.length > 0) {
      this.logger.info(this.lines.splice(0).join("\n"));
    }
  }
}

function describePause({ operation, seconds }: RunEvent & { kind: "pause" }): string {
  return `waiting ${Math.ceil(seconds)} s for the rate limit of ${printable(operation ?? "the server")}`;
}
