import { counted } from "../../data/words.ts";
import type { Finding } from "../findings/findings-report.ts";
import type { RunReport } from "../report/run-report.ts";
import {
  adviseOnNoted,
  CATEGORY_NAMES,
  classifyFinding,
  describeSpread,
  listFindingDetails,
  summariseFindings,
} from "./finding-details.ts";
import { escapeText, LONGEST_LINE, printFenced, printFolded } from "./markdown-text.ts";
import {
  describeCases,
  describeCleanUp,
  describeLeftBehind,
  describeReach,
  listHeldBack,
  listUnreachedReasons,
} from "./reach-details.ts";
import type { Reporter } from "./reporter.ts";
import { explainStanding, isCommand, listSideLists, nameApi } from "./shared-words.ts";

/** GitHub takes a comment of up to 65,536 characters. */
const LONGEST_REPORT = 60_000;
const LONGEST_LIST = 6000;
const LONGEST_TABLE = 20_000;
const LONGEST_SCRIPT = 6000;
const TOO_LONG = "(too long to show; the JSON report has it)";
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
    `## API test: ${escapeText(nameApi(report))}`,
    `**${describeReach(report)}** ${describeCases(report)}.`,
    ...printList(listUnreachedReasons(report)),
    ...(report.stopped === null ? [] : [`**The run was stopped.** ${escapeText(report.stopped)}`]),
    ...describeCleanUp(report).map(escapeText),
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
    ...listSideLists(report).flatMap(({ heading, items }) => printFoldedList(heading, items)),
  ];
}

function printDetails(finding: Finding, number: number): string {
  const details = listFindingDetails(finding, MOST_OTHER_PLACES);
  const facts = details
    .filter((detail) => !isCommand(detail))
    .map(([label, text]) => `${label.padEnd(5)} ${text.length > LONGEST_LINE ? TOO_LONG : text}`);
  const script = details
    .filter(isCommand)
    .map(([, text]) => text)
    .join("\n");
  return printFolded(`${number}. ${finding.title} (${counted(finding.count, "request")})`, [
    escapeText(explainStanding(finding)),
    printFenced("text", facts),
    printFenced("sh", [script.length > LONGEST_SCRIPT ? `# ${TOO_LONG}` : script]),
  ]);
}

/** The lines after an item's first are something to paste, such as config. */
function printList(items: readonly string[]): string[] {
  const lines = items.map((item) => {
    const [first = "", ...rest] = item.split("\n");
    const block = rest.length === 0 ? [] : printFenced("text", rest).split("\n");
    return [`- ${escapeText(first)}`, ...block].join("\n  ");
  });
  return items.length === 0 ? [] : [fit(lines, LONGEST_LIST).join("\n")];
}

function printFoldedList(heading: string, items: readonly string[]): string[] {
  return items.length === 0
    ? []
    : [
        printFolded(`${heading} (${items.length})`, [
          printFenced("text", fit(items, LONGEST_LIST)),
        ]),
      ];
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
