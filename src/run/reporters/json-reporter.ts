import type { Reporter } from "../reporter.ts";
import type { RunReport } from "../run-report.ts";

/** The report itself, one case a line. */
export class JsonReporter implements Reporter {
  readonly id = "json";

  *render({ operations, ...run }: RunReport): Iterable<string> {
    yield `${JSON.stringify(run).slice(0, -1)},"operations":[`;
    for (const [i, { cases, ...operation }] of operations.entries()) {
      yield `${i === 0 ? "" : ","}\n${JSON.stringify(operation).slice(0, -1)},"cases":[`;
      for (const [j, result] of cases.entries()) yield `${j === 0 ? "" : ","}\n${JSON.stringify(result)}`;
      yield "\n]}";
    }
    yield "\n]}\n";
  }
}
