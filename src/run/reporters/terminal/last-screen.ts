import { counted } from "../../../data/words.ts";
import type { Finding } from "../../findings/findings-report.ts";
import type { RunReport } from "../../report/run-report.ts";
import {
  adviseOnNoted,
  CATEGORY_NAMES,
  classifyFinding,
  describeSpread,
  summariseFindings,
} from "../finding-details.ts";
import {
  describeCases,
  describeCleanUp,
  describeReach,
  listHeldBack,
  listUnreachedReasons,
} from "../reach-details.ts";
import { type Block, inert, type Paint, type Style } from "./paint.ts";

const MOST_REASONS = 6;
const MOST_FINDINGS = 15;
export const MOST_HELD_BACK = 5;

/** At most 35 lines: how far the run got, then the findings. */
export function buildLastScreen(report: RunReport, paint: Paint): Block[] {
  return [
    buildReachBlock(report, paint),
    buildFindingsBlock(report, paint),
    buildCountsBlock(report, paint),
  ];
}

/**
 * The findings that are not accepted, in their order. Where there are too many, those that fail the
 * run stay.
 */
export function chooseFindings({ findings }: RunReport, most: number): Finding[] {
  const failing = findings.filter(({ failsRun }) => failsRun);
  const noted = findings.filter((finding) => classifyFinding(finding) === "noted");
  const chosen = new Set([...failing, ...noted].slice(0, most));
  return findings.filter((finding) => chosen.has(finding));
}

function buildReachBlock(report: RunReport, paint: Paint): Block {
  const reasons = listUnreachedReasons(report);
  const lines = reasons.slice(0, MOST_REASONS);
  if (reasons.length > MOST_REASONS) {
    lines.push(`${counted(reasons.length - MOST_REASONS, "more reason")}; see --report.`);
  }
  const heldBack = listHeldBack(report);
  if (heldBack.length > 0) {
    const rest =
      heldBack.length > MOST_HELD_BACK
        ? ` and ${heldBack.length - MOST_HELD_BACK} more, listed above`
        : "";
    lines.push(`Held back: ${heldBack.slice(0, MOST_HELD_BACK).join(", ")}${rest}.`);
  }
  return [
    paint("strong", describeReach(report)),
    ...lines.map((line) => `  ${inert(line)}`),
    ...describeCleanUp(report),
  ];
}

function buildFindingsBlock(report: RunReport, paint: Paint): Block {
  const shown = chooseFindings(report, MOST_FINDINGS);
  const lines = shown.map((finding) => {
    const standing = classifyFinding(finding);
    const number = String(report.findings.indexOf(finding) + 1).padStart(3);
    const category = paint("faint", CATEGORY_NAMES[finding.category].padEnd(14));
    const spread = describeSpread(finding);
    const where = finding.title.includes(spread) ? "" : ` ${paint("faint", `(${spread})`)}`;
    return `${number} ${paint(standing, standing.padEnd(6))} ${category} ${inert(finding.title)}${where}`;
  });
  const unshown = report.findings.filter(({ accepted }) => !accepted).length - shown.length;
  if (unshown > 0) {
    lines.push(`    ${unshown} more; --report lists them all.`);
  }
  const stale = report.noLongerFound.length;
  if (stale > 0) {
    lines.push(
      `${counted(stale, "accepted place")} no longer ${stale === 1 ? "shows its" : "show their"} finding.`,
    );
  }
  return [paint("strong", summariseFindings(report)), ...lines, ...adviseOnNoted(report)];
}

function buildCountsBlock(report: RunReport, paint: Paint): Block {
  const { unconfirmed } = report.summary;
  const counts = paint(chooseStyle(report), describeCases(report));
  if (unconfirmed === 0) {
    return [counts];
  }
  const subject = unconfirmed === 1 ? "1 pass is" : `${unconfirmed} passes are`;
  return [
    counts,
    `${subject} unconfirmed: no valid request went first. Writes need --allow-writes for that.`,
  ];
}

function chooseStyle({ findings, summary }: RunReport): Style {
  if (findings.some(({ failsRun }) => failsRun)) {
    return "failed";
  }
  return summary.passed > 0 ? "passed" : "inconclusive";
}
