import { printable, wellFormed } from "../../data/escapes.ts";
import { counted } from "../../data/words.ts";
import type { Finding } from "../findings/findings-report.ts";
import type { RunReport } from "../report/run-report.ts";
import {
  adviseOnNoted,
  CATEGORY_NAMES,
  classifyFinding,
  describeNoLongerFound,
  describeSpread,
  listFindingDetails,
  summariseFindings,
} from "./finding-details.ts";
import {
  describeCases,
  describeCleanUp,
  describeLeftBehind,
  describeReach,
  listHeldBack,
  listUnreachedReasons,
} from "./reach-details.ts";
import type { Reporter } from "./reporter.ts";

/** GitHub takes a comment of up to 65,536 characters. */
const LONGEST_REPORT = 60_000;
const LONGEST_LIST = 6000;
const LONGEST_TABLE = 20_000;
const LONGEST_LINE = 1500;
const MOST_OTHER_PLACES = 5;

/** For a comment on a pull request, or the summary of a job. */
export class MarkdownReporter implements Reporter {
  readonly id = "markdown";

  render(report: RunReport): string {
    const overview = [...printReach(report), ...printFindings(report)].join("\n\n");
    const details = report.findings.flatMap((finding, i) =>
      finding.accepted ? [] : printDetails(finding, i + 1),
    );
    return `${[overview, ...fit(details, LONGEST_REPORT - overview.length)].join("\n\n")}\n`;
  }
}

function printReach(report: RunReport): string[] {
  const problems = report.errors.map(({ operation, message }) => `${operation}: ${message}`);
  const leftBehind = (report.cleanUp?.leftBehind ?? []).map((left) =>
    left.curl === null ? describeLeftBehind(left) : `${describeLeftBehind(left)}\n  ${left.curl}`,
  );
  return [
    `## API test: ${escapeText(report.title)}`,
    `**${describeReach(report)}** ${describeCases(report)}.`,
    ...printList(listUnreachedReasons(report)),
    ...(report.stopped === null ? [] : [`**The run was stopped.** ${escapeText(report.stopped)}`]),
    ...describeCleanUp(report),
    ...printFoldedList("Not tested", problems),
    ...printFoldedList("Held back", listHeldBack(report)),
    ...printFoldedList("Left behind", leftBehind),
  ];
}

function printFindings(report: RunReport): string[] {
  const rows = report.findings.map((finding, i) => {
    const standing = finding.failsRun ? "**failed**" : classifyFinding(finding);
    const texts = [finding.title, describeSpread(finding), finding.check].map(escapeText);
    return `| ${[i + 1, standing, CATEGORY_NAMES[finding.category], ...texts].join(" | ")} |`;
  });
  const table = [
    "| # | Standing | Kind | Finding | Where | Check |",
    "|--:|---|---|---|---|---|",
    ...fit(rows, LONGEST_TABLE),
  ];
  return [
    `**${summariseFindings(report)}** ${adviseOnNoted(report).join("")}`.trim(),
    ...(rows.length === 0 ? [] : [table.join("\n")]),
    ...printFoldedList("Accepted, but no longer found", describeNoLongerFound(report)),
  ];
}

function printDetails(finding: Finding, number: number): string {
  const lines = listFindingDetails(finding, MOST_OTHER_PLACES).map(
    ([label, text]) =>
      label.padEnd(6) +
      (text.length > LONGEST_LINE ? "(too long to show; the JSON report has it)" : text),
  );
  return printFolded(`${number}. ${finding.title} (${counted(finding.count, "request")})`, lines);
}

function printList(items: readonly string[]): string[] {
  const lines = items.map((item) => `- ${escapeText(item)}`);
  return items.length === 0 ? [] : [fit(lines, LONGEST_LIST).join("\n")];
}

function printFoldedList(heading: string, items: readonly string[]): string[] {
  return items.length === 0
    ? []
    : [printFolded(`${heading} (${items.length})`, fit(items, LONGEST_LIST))];
}

/** The fence is longer than any run of backticks in the text, so the text cannot end it. */
function printFolded(summary: string, lines: readonly string[]): string {
  const text = wellFormed(printable(lines.join("\n")));
  const longestRun = (text.match(/`+/g) ?? []).reduce(
    (longest, run) => Math.max(longest, run.length),
    2,
  );
  const fence = "`".repeat(longestRun + 1);
  const heading = toOneLine(summary).replace(/[<>&@]/g, (char) => `&#${char.charCodeAt(0)};`);
  return `<details><summary>${heading}</summary>\n\n${fence}text\n${text}\n${fence}\n\n</details>`;
}

/** As many of the items as fit, and then a word about the rest. */
function fit(items: readonly string[], room: number): string[] {
  let used = 0;
  const kept = items.filter((item) => {
    used += item.length + 2;
    return used <= room;
  });
  return kept.length === items.length
    ? kept
    : [...kept, `${items.length - kept.length} more are in the other reports.`];
}

function toOneLine(text: string): string {
  return wellFormed(printable(text)).replace(/\s+/g, " ").slice(0, LONGEST_LINE);
}

function escapeText(text: string): string {
  return toOneLine(text).replace(/[\\`*_[\]<>|&~#@$]/g, "\\$&");
}
