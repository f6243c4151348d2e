import { escapeXml, printable } from "../../data/escapes.ts";
import type { Finding } from "../findings/findings-report.ts";
import type { CaseResult, RunReport } from "../report/run-report.ts";
import { type Detail, listCaseDetails } from "./case-details.ts";
import {
  adviseOnNoted,
  classifyFinding,
  listFindingDetails,
  summariseFindings,
} from "./finding-details.ts";
import { listReachLines } from "./reach-details.ts";
import type { Reporter } from "./reporter.ts";
import { listSideLines, nameApi, printDetail } from "./shared-words.ts";

const MOST_OTHER_PLACES = 50;

type JunitResult =
  | { readonly kind: "pass" }
  | { readonly kind: "skipped" | "error"; readonly message: string }
  | {
      readonly kind: "failure";
      readonly message: string;
      readonly type: string;
      readonly details: readonly Detail[];
    };

interface Test {
  readonly name: string;
  readonly durationMs: number;
  readonly outcome: JunitResult;
}

interface Suite {
  readonly name: string;
  readonly tests: readonly Test[];
}

/**
 * JUnit XML: a summary, a suite for each operation, then the findings that fail the run and are no
 * case.
 */
export class JunitReporter implements Reporter {
  readonly id = "junit";

  *render(report: RunReport): Iterable<string> {
    const extraSuites = [buildFindingsSuite(report), buildErrorsSuite(report)].filter(
      ({ tests }) => tests.length > 0,
    );
    const suites = [...buildOperationSuites(report), ...extraSuites];
    // The common schema allows `skipped` on a suite, but not on the root.
    const { skipped: _, ...counts } = countTests(suites.flatMap(({ tests }) => tests));
    const totals = { name: nameApi(report), ...counts, time: toSeconds(report.durationMs) };
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${printAttributes(totals)}>\n`;
    yield printSummary(report);
    for (const { name, tests } of suites) {
      const time = toSeconds(tests.reduce((sum, { durationMs }) => sum + durationMs, 0));
      yield `  <testsuite${printAttributes({ name, ...countTests(tests), time })}>\n`;
      for (const test of tests) {
        yield printTest(name, test);
      }
      yield "  </testsuite>\n";
    }
    yield "</testsuites>\n";
  }
}

function buildOperationSuites({ operations, findings }: RunReport): Suite[] {
  const failingPlaces = findings.flatMap(({ places }) => places).filter(({ failsRun }) => failsRun);
  const failing = new Set(
    failingPlaces.flatMap(({ operationName, cases }) =>
      cases.map((name) => `${operationName}\n${name}`),
    ),
  );
  return operations.map(({ operationName, cases }) => ({
    name: operationName,
    tests: cases.map((result) => {
      const outcome = findOutcome(result, failing.has(`${operationName}\n${result.name}`));
      return { name: result.name, durationMs: result.durationMs, outcome };
    }),
  }));
}

function findOutcome(result: CaseResult, failsRun: boolean): JunitResult {
  const { verdict, cause, message } = result;
  if (verdict === "passed") {
    return { kind: "pass" };
  }
  if (verdict !== "failed") {
    return { kind: "skipped", message: `${verdict}: ${message}` };
  }
  if (!failsRun) {
    return { kind: "skipped", message: `known, by --accepted or --skip-check: ${message}` };
  }
  return { kind: "failure", type: cause, message, details: listCaseDetails(result) };
}

function buildFindingsSuite({ findings }: RunReport): Suite {
  const failsWithoutCase = ({ places }: Finding): boolean =>
    places.some(({ failsRun, cases }) => failsRun && cases.length === 0);
  const tests = findings.filter(failsWithoutCase).map((finding): Test => {
    const { check, title, fingerprint } = finding;
    const details = listFindingDetails(finding, MOST_OTHER_PLACES);
    return {
      name: `${title} (${fingerprint})`,
      durationMs: 0,
      outcome: { kind: "failure", type: check, message: title, details },
    };
  });
  return { name: "Findings", tests };
}

function buildErrorsSuite({ errors, stopped }: RunReport): Suite {
  const toTest = (name: string, message: string): Test => ({
    name,
    durationMs: 0,
    outcome: { kind: "error", message },
  });
  const tests = errors.map(({ operation, element, message }) =>
    toTest(`${operation}, ${element}`, message),
  );
  return {
    name: "Not tested",
    tests: stopped === null ? tests : [...tests, toTest("The run", stopped)],
  };
}

function countTests(
  tests: readonly Test[],
): Record<"tests" | "failures" | "errors" | "skipped", number> {
  const count = (kind: JunitResult["kind"]): number =>
    tests.filter(({ outcome }) => outcome.kind === kind).length;
  return {
    tests: tests.length,
    failures: count("failure"),
    errors: count("error"),
    skipped: count("skipped"),
  };
}

/** A suite without tests, so that the counts stay those of the cases. */
function printSummary(report: RunReport): string {
  const findings = report.findings.map(
    (finding) => `${classifyFinding(finding)}: ${finding.title} (${finding.check})`,
  );
  const lines = [
    ...listReachLines(report),
    summariseFindings(report),
    ...findings,
    ...adviseOnNoted(report),
    ...listSideLines(report),
  ];
  const figures = {
    operations: report.reach?.operations ?? 0,
    reached: report.reach?.reached ?? 0,
  };
  const properties = Object.entries(figures).map(
    ([name, value]) => `<property${printAttributes({ name, value })}/>`,
  );
  return `  <testsuite${printAttributes({ name: "Summary", ...countTests([]), time: 0 })}>
    <properties>${properties.join("")}</properties>
    <system-out>${lines.map(printText).join("\n")}</system-out>
  </testsuite>\n`;
}

function printTest(classname: string, { name, durationMs, outcome }: Test): string {
  const start = `    <testcase${printAttributes({ classname, name, time: toSeconds(durationMs) })}`;
  if (outcome.kind === "pass") {
    return `${start}/>\n`;
  }
  const { kind, message } = outcome;
  if (kind === "skipped") {
    return `${start}>\n      <skipped${printAttributes({ message })}/>\n    </testcase>\n`;
  }
  // GitLab shows only the text of a failure or an error, and others only its message.
  const [type, details] = kind === "failure" ? [{ type: outcome.type }, outcome.details] : [{}, []];
  const text = [message, ...details.map(printDetail)].flatMap((lines) => lines.split("\n"));
  const attributes = printAttributes({ ...type, message });
  return `${start}>\n      <${kind}${attributes}>${text.map(printText).join("\n")}</${kind}>\n    </testcase>\n`;
}

function toSeconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function printAttributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${printText(String(value))}"`)
    .join("");
}

/** XML cannot hold control characters even as references, so they are spelled out. */
function printText(text: string): string {
  return escapeXml(printable(text).replace(/[\p{Surrogate}\ufffe\uffff]/gu, "\ufffd"));
}
