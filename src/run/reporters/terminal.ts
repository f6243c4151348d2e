import { groupBy } from "../../data/collections.ts";
import { printable } from "../../data/escapes.ts";
import { counted } from "../../data/words.ts";
import { routeName } from "../../model/test-case.ts";
import { type CaseResult, type OperationResult, type RunReport, type RunSummary, summaryOf } from "../run-report.ts";
import { answerLine, type Detail, detailsOf } from "./case-details.ts";

const MOST_FAILURES = 100;
const MOST_NOTES = 20;
const LONGEST_COMMAND = 4000;
const STYLES = { failed: "1;31", inconclusive: "1;33", skipped: "1;36", passed: "1;32", strong: "1", faint: "2" };

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** A user's text on one line, with nothing that a terminal would obey. */
const inert = (text: string): string => printable(text).replaceAll("\n", "\\n");

/** The line that a log gets as each operation ends. */
export function operationLine({ method, path, cases }: OperationResult): string {
  return inert(`${method} ${path}: ${countsOf(summaryOf(cases)).join(", ")}`);
}

/** The failures by operation and cause, what was not tested and why, and the counts. */
export function terminalReport(report: RunReport, hasColour: boolean): string {
  const paint: Paint = (style, text) => (hasColour ? `\x1b[${STYLES[style]}m${inert(text)}\x1b[0m` : inert(text));
  const blocks = [
    ...failureBlocks(report, paint),
    ...noteBlocks(report, "inconclusive", paint),
    ...noteBlocks(report, "skipped", paint),
    summaryBlock(report, paint),
  ];
  return blocks.map((lines) => `\n${lines.join("\n")}\n`).join("");
}

function* failureBlocks({ operations, summary }: RunReport, paint: Paint): Iterable<string[]> {
  let room = MOST_FAILURES;
  for (const { operationName, method, path, cases } of operations) {
    const failures = cases.filter(({ verdict }) => verdict === "failed").slice(0, room);
    if (failures.length === 0) continue;
    room -= failures.length;
    const isNamed = operationName !== routeName({ method, path });
    const lines = [
      `${paint("failed", "FAILED")} ${paint("strong", `${method} ${path}`)}${isNamed ? inert(` (${operationName})`) : ""}`,
    ];
    for (const [message, same] of groupBy(failures, (failure) => failure.message)) {
      lines.push(`  ${inert(message)}`);
      for (const failure of same)
        lines.push(`    ${paint("strong", `✗ ${failure.name}`)}`, ...detailLines(detailsOf(failure), "      ", paint));
    }
    yield lines;
  }
  if (summary.failed > MOST_FAILURES) yield [`${summary.failed - MOST_FAILURES} more failed; --report lists them all.`];
}

function detailLines(details: readonly Detail[], indent: string, paint: Paint): string[] {
  return details.map(([label, text]) => {
    const shown = text.length > LONGEST_COMMAND ? "(too long to show; --report has it)" : inert(text);
    return `${indent}${paint("faint", label.padEnd(6))}${shown}`;
  });
}

function* noteBlocks({ operations }: RunReport, verdict: "inconclusive" | "skipped", paint: Paint): Iterable<string[]> {
  const all = operations.flatMap((operation) =>
    operation.cases.filter((result) => result.verdict === verdict).map((result) => ({ operation, result })),
  );
  const groups = [...groupBy(all, ({ result }) => result.message)];
  for (const [message, same] of groups.slice(0, MOST_NOTES)) {
    const [first, ...others] = new Set(same.map(({ operation }) => operation));
    const where = others.length > 0 ? `${others.length + 1} operations` : `${first?.method} ${first?.path}`;
    yield [
      `${paint(verdict, verdict.toUpperCase())} ${counted(same.length, "case")} of ${inert(where)}`,
      `  ${inert(message)}`,
      ...detailLines(same[0] ? exampleOf(same[0].result, same[0].operation) : [], "  ", paint),
    ];
  }
  if (groups.length > MOST_NOTES) yield [`More cases are ${verdict}; --report lists them all.`];
}

/** The request that shows why cases are inconclusive. */
function exampleOf(result: CaseResult, { validRequest }: OperationResult): Detail[] {
  const { response, curl } = (result.cause === "valid-refused" && validRequest) || result;
  const details: Detail[] = response ? [["got", answerLine(response)]] : [];
  return curl ? [...details, ["again", curl]] : details;
}

function summaryBlock({ summary, durationMs }: RunReport, paint: Paint): string[] {
  const { cases, failed, passed, unconfirmed } = summary;
  const counts = paint(failed > 0 ? "failed" : passed > 0 ? "passed" : "inconclusive", countsOf(summary).join(", "));
  const lines = [`${counted(cases, "case")} in ${(durationMs / 1000).toFixed(2)} s: ${counts}`];
  if (unconfirmed === 0) return lines;
  const subject = unconfirmed === 1 ? "1 pass is" : `${unconfirmed} passes are`;
  return [...lines, `${subject} unconfirmed: no valid request went first. Writes need --allow-writes for that.`];
}

function countsOf({ passed, failed, inconclusive, skipped }: RunSummary): string[] {
  const others = Object.entries({ failed, inconclusive, skipped }).filter(([, count]) => count > 0);
  return [`${passed} passed`, ...others.map(([verdict, count]) => `${count} ${verdict}`)];
}
