import { escapeXml, printable } from "../../data/escapes.ts";
import type { Reporter } from "../reporter.ts";
import { type CaseResult, type RunReport, type RunSummary, summaryOf } from "../run-report.ts";
import { detailsOf } from "./case-details.ts";

/** JUnit XML: a suite for each operation. An inconclusive case is a skipped one, and what cut the run short an error. */
export class JunitReporter implements Reporter {
  readonly id = "junit";

  *render(report: RunReport): Iterable<string> {
    const errors = report.errors.map(({ operation, element, message }) => [`${operation}, ${element}`, message]);
    if (report.stopped !== null) errors.push(["The run", report.stopped]);
    const totals = { name: report.title, ...countsOf(report.summary, errors.length), time: seconds(report.durationMs) };
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${attributes(totals)}>\n`;
    for (const { operationName: name, cases } of report.operations) {
      const time = seconds(cases.reduce((sum, { durationMs }) => sum + durationMs, 0));
      yield `  <testsuite${attributes({ name, ...countsOf(summaryOf(cases), 0), time })}>\n`;
      for (const result of cases) yield testCaseOf(name, result.name, result.durationMs, outcomeOf(result));
      yield "  </testsuite>\n";
    }
    if (errors.length > 0) {
      yield `  <testsuite${attributes({ name: "Not tested", ...countsOf(summaryOf([]), errors.length), time: 0 })}>\n`;
      for (const [name = "", message = ""] of errors)
        yield testCaseOf("Not tested", name, 0, `<error${attributes({ message })}/>`);
      yield "  </testsuite>\n";
    }
    yield "</testsuites>\n";
  }
}

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

function countsOf({ cases, failed, inconclusive, skipped }: RunSummary, errors: number) {
  return { tests: cases + errors, failures: failed, errors, skipped: inconclusive + skipped };
}

function testCaseOf(classname: string, name: string, durationMs: number, outcome: string): string {
  const start = `    <testcase${attributes({ classname, name, time: seconds(durationMs) })}`;
  return outcome === "" ? `${start}/>\n` : `${start}>\n      ${outcome}\n    </testcase>\n`;
}

function outcomeOf(result: CaseResult): string {
  const { verdict, cause, message } = result;
  if (verdict === "passed") return "";
  if (verdict !== "failed") return `<skipped${attributes({ message: `${verdict}: ${message}` })}/>`;
  const lines = detailsOf(result).map(([label, text]) => xmlText(`${label}: ${text}`));
  return `<failure${attributes({ type: cause, message })}>${lines.join("\n")}</failure>`;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${xmlText(String(value))}"`)
    .join("");
}

/** XML cannot hold control characters even as references, so they are spelled out. */
function xmlText(text: string): string {
  return escapeXml(printable(text).replace(/[\p{Surrogate}\ufffe\uffff]/gu, "\ufffd"));
}
