import type { RunReport } from "../report/run-report.ts";
import type { Reporter } from "./reporter.ts";

/** The report itself, with a line for each finding, case and probe. */
export class JsonReporter implements Reporter {
  readonly id = "json";

  *render({ reach, findings, operations, probes, ...run }: RunReport): Iterable<string> {
    yield openObject({ reach, ...run }, "findings");
    yield* printLines(findings);
    yield ',"operations":[';
    for (const [i, { cases, ...operation }] of operations.entries()) {
      yield `${i === 0 ? "" : ","}\n${openObject(operation, "cases")}`;
      yield* printLines(cases);
      yield "}";
    }
    yield '\n],"probes":';
    yield* printLines(probes);
    yield "}\n";
  }
}

/** The start of an object, up to the value of one more key. */
function openObject(members: object, nextKey: string): string {
  return `${JSON.stringify(members).slice(0, -1)},"${nextKey}":`;
}

function* printLines(items: readonly object[]): Iterable<string> {
  yield "[";
  for (const [i, item] of items.entries()) {
    yield `${i === 0 ? "" : ","}\n${JSON.stringify(item)}`;
  }
  yield "\n]";
}
