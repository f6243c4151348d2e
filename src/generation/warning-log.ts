import { injectable } from "tsyringe";
import type { Warn, Warning } from "../model/report.ts";

/** The warnings of one run. Each is kept once, however many operations come to it. */
@injectable()
export class WarningLog {
  readonly warnings: Warning[] = [];
  private readonly seen = new Set<string>();

  readonly warn: Warn = (message, pointer) => {
    const key = `${pointer} ${message}`;
    if (this.seen.has(key)) {
      return;
    }
    this.seen.add(key);
    this.warnings.push(pointer === undefined ? { message } : { message, pointer });
  };
}
