import { isVerbose, type TestGeneratorExecutionOptions as Options } from "../config/config.ts";
import { counted } from "../data/words.ts";
import type { Artifacts } from "../jobs/write-artifacts.ts";
import type { Logger } from "../model/logger.ts";
import type { Drift } from "../output/artifact-generator.ts";

const MOST_FILES_NAMED = 3;
const MOST_LINES = 50;

const COUNTS: Record<Drift["kind"], [label: string, advice: string]> = {
  stale: ["Stale:", "; --generator-option prune=true removes stale cases"],
  pruned: ["Pruned:", ""],
  outdated: ["Outdated:", "; edit such a case, or delete it to have it generated again"],
};

const describeDrift = ({ file, operationName, caseName, reason }: Drift): string =>
  `${file}: ${operationName}: "${caseName}" ${reason}.`;
const isKept = ({ kind }: Drift): boolean => kind !== "pruned";

export function logDrift({ drift }: Artifacts, options: Options, logger: Logger): void {
  for (const line of limitLines(drift.filter(isKept).map(describeDrift), options)) {
    logger.warn(line);
  }
}

export function logWritten(
  { changed, drift }: Artifacts,
  { outputDir }: Options,
  logger: Logger,
): void {
  logCounts(drift, logger);
  const files =
    changed.length > MOST_FILES_NAMED
      ? `${changed.length} files in ${outputDir}`
      : changed.join(", ");
  logger.info(`Wrote:      ${files || `nothing; ${outputDir} is up to date`}`);
}

export function logCheck({ changed, drift }: Artifacts, options: Options, logger: Logger): void {
  logCounts(drift.filter(isKept), logger);
  for (const path of changed) {
    logger.error(`${path} would change.`);
  }
  for (const line of limitLines(drift.map(describeDrift), options)) {
    logger.error(line);
  }
  if (changed.length > 0) {
    logger.info(`Check:      run without --check to update ${counted(changed.length, "file")}`);
  } else if (drift.length === 0) {
    logger.info(`Check:      ${options.outputDir} is up to date`);
  }
}

function logCounts(drift: readonly Drift[], logger: Logger): void {
  for (const [kind, [label, advice]] of Object.entries(COUNTS)) {
    const { length } = drift.filter((found) => found.kind === kind);
    if (length > 0) {
      logger.info(`${label.padEnd(12)}${counted(length, "case")}${advice}`);
    }
  }
}

function limitLines(lines: readonly string[], options: Options): readonly string[] {
  if (lines.length <= MOST_LINES || isVerbose(options)) {
    return lines;
  }
  return [
    ...lines.slice(0, MOST_LINES),
    `${lines.length - MOST_LINES} more cases; --log-level DEBUG shows all.`,
  ];
}
