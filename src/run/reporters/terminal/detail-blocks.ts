import { groupBy } from "../../../data/collections.ts";
import { counted } from "../../../data/words.ts";
import type { Finding } from "../../findings/findings-report.ts";
import type { CaseResult, OperationResult, RunReport } from "../../report/run-report.ts";
import { type Detail, describeAnswer } from "../case-details.ts";
import { classifyFinding, describeNoLongerFound, listFindingDetails } from "../finding-details.ts";
import {
  describeLeftBehind,
  listAdviceLines,
  listHeldBack,
  listRepairs,
  listUnsteady,
} from "../reach-details.ts";
import { listJudged } from "../shared-words.ts";
import { chooseFindings, MOST_HELD_BACK } from "./last-screen.ts";
import { type Block, inert, type Paint, type Style } from "./paint.ts";

const MOST_FINDINGS = 30;
const MOST_OTHER_PLACES = 3;
const MOST_NOTES = 8;
const MOST_ITEMS = 40;
const LONGEST_COMMAND = 4000;

/**
 * What scrolls by before the last screen: what was not tested, what the run left, and each finding
 * in full.
 */
export function* buildDetailBlocks(report: RunReport, paint: Paint): Iterable<Block> {
  const list = (style: Style, heading: string, items: readonly Block[]): Block[] => {
    if (items.length === 0) {
      return [];
    }
    const rest =
      items.length > MOST_ITEMS
        ? [`${items.length - MOST_ITEMS} more; --report lists them all.`]
        : [];
    const lines = [...items.slice(0, MOST_ITEMS).flat(), ...rest];
    return [[paint(style, heading), ...lines.map((line) => `  ${inert(line)}`)]];
  };
  const alone = (line: string): Block => [line];

  yield* buildNoteBlocks(report, "inconclusive", paint);
  yield* buildNoteBlocks(report, "skipped", paint);
  yield* list("skipped", "REPAIRED", listRepairs(report).map(alone));
  yield* list("inconclusive", "UNSTEADY, SO NO FINDING", listUnsteady(report).map(alone));
  yield* list("skipped", "COULD BE JUDGED", listJudged(report).map(alone));
  const advice = listAdviceLines(report);
  if (advice.length > 0) {
    yield [paint("skipped", "TO REACH MORE, ADD TO THE CONFIG"), ...advice.map(inert)];
  }
  const heldBack = listHeldBack(report);
  if (heldBack.length > MOST_HELD_BACK) {
    yield* list("skipped", "HELD BACK", heldBack.map(alone));
  }
  const leftBehind = (report.cleanUp?.leftBehind ?? []).map((left) =>
    left.curl === null ? [describeLeftBehind(left)] : [describeLeftBehind(left), `  ${left.curl}`],
  );
  yield* list("inconclusive", "LEFT BEHIND", leftBehind);
  yield* list(
    "accepted",
    "ACCEPTED, BUT NO LONGER FOUND",
    describeNoLongerFound(report).map(alone),
  );
  for (const finding of chooseFindings(report, MOST_FINDINGS)) {
    yield buildFindingBlock(finding, report.findings.indexOf(finding) + 1, paint);
  }
}

function buildFindingBlock(finding: Finding, number: number, paint: Paint): Block {
  const standing = classifyFinding(finding);
  const title = paint("strong", `${number}. ${finding.title}`);
  const about = paint("faint", `(${finding.check}, ${counted(finding.count, "request")})`);
  return [
    `${paint(standing, standing.toUpperCase())} ${title} ${about}`,
    ...printDetails(listFindingDetails(finding, MOST_OTHER_PLACES), paint),
  ];
}

function printDetails(details: readonly Detail[], paint: Paint): string[] {
  return details.map(([label, text]) => {
    const shown =
      text.length > LONGEST_COMMAND
        ? "(too long to show; --report has it)"
        : text
            .split("\n")
            .map(inert)
            .join(`\n${" ".repeat(8)}`);
    return `  ${paint("faint", label.padEnd(6))}${shown}`;
  });
}

function* buildNoteBlocks(
  { operations }: RunReport,
  verdict: "inconclusive" | "skipped",
  paint: Paint,
): Iterable<Block> {
  const all = operations.flatMap((operation) =>
    operation.cases
      .filter((result) => result.verdict === verdict)
      .map((result) => ({ operation, result })),
  );
  const groups = [...groupBy(all, ({ result }) => result.message)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  for (const [message, same] of groups.slice(0, MOST_NOTES)) {
    const [first, ...others] = new Set(same.map(({ operation }) => operation));
    const where =
      others.length > 0 ? `${others.length + 1} operations` : `${first?.method} ${first?.path}`;
    yield [
      `${paint(verdict, verdict.toUpperCase())} ${counted(same.length, "case")} of ${inert(where)}`,
      `  ${inert(message)}`,
      ...printDetails(same[0] ? describeExample(same[0].result, same[0].operation) : [], paint),
    ];
  }
  if (groups.length > MOST_NOTES) {
    yield [`More cases are ${verdict}; --report lists them all.`];
  }
}

/** The request that shows why cases are inconclusive. */
function describeExample(result: CaseResult, { validRequest }: OperationResult): Detail[] {
  const { response, curl } = (result.cause === "valid-refused" && validRequest) || result;
  const details: Detail[] = response ? [["got", describeAnswer(response)]] : [];
  return curl ? [...details, ["again", curl]] : details;
}
