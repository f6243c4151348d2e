import { groupBy } from "../../data/collections.ts";
import { counted } from "../../data/words.ts";
import type { LeftBehind } from "../report/reach-report.ts";
import type { RunReport, RunSummary } from "../report/run-report.ts";

export function describeReach({ reach }: RunReport): string {
  const { operations = 0, reached = 0 } = reach ?? {};
  const percent = operations === 0 ? 0 : Math.floor((100 * reached) / operations);
  return `Reached ${reached} of ${counted(operations, "operation")} (${percent}%).`;
}

export function listUnreachedReasons({ reach }: RunReport): string[] {
  return (reach?.unreached ?? []).map(({ message }) => message);
}

export function listHeldBack({ reach }: RunReport): string[] {
  return (reach?.unreached ?? [])
    .filter(({ cause }) => cause === "held-back")
    .flatMap(({ operations }) => operations);
}

/** Nothing for a run that made nothing. */
export function describeCleanUp({ cleanUp }: Pick<RunReport, "cleanUp">): string[] {
  if (cleanUp === undefined || cleanUp.made + cleanUp.leftBehind.length === 0) {
    return [];
  }
  const { made, removed, unconfirmed, leftBehind, mark } = cleanUp;
  const left =
    leftBehind.length === 0
      ? "Nothing is left behind."
      : `Some things are left behind, as listed. The run's mark is ${mark}.`;
  return [
    `Made ${counted(made, "resource")} and removed ${removed}${describeUnconfirmed(unconfirmed)}. ${left}`,
  ];
}

export function describeUnconfirmed(count: number): string {
  return count > 0
    ? `, ${count} unconfirmed, since nothing reads ${count === 1 ? "it" : "them"}`
    : "";
}

export function listUnsteady({ unsteady = [] }: RunReport): string[] {
  return unsteady.map(
    ({ operationName, name, message }) => `${operationName}, "${name}": ${message}`,
  );
}

/** The lines of config that the reasons suggest, as one block to paste. */
export function listAdviceLines({ reach }: RunReport): string[] {
  const blocks = (reach?.unreached ?? []).flatMap(
    ({ config }) =>
      config
        ?.split("\n")
        .slice(2)
        .join("\n")
        .split(/\n(?= {4}")/) ?? [],
  );
  const byOperation = groupBy(
    blocks.map((block) => block.split("\n")),
    ([heading]) => heading ?? "",
  );
  const lines = [...byOperation].flatMap(([heading, same]) => {
    const entries = new Map(
      same
        .flatMap((block) => block.slice(1))
        .toReversed()
        .map((line) => [/"(?:[^"\\]|\\.)*"/.exec(line)?.[0], line]),
    );
    return [heading, ...[...entries.values()].toReversed()];
  });
  return lines.length === 0 ? [] : ["testGenerationSettings:", "  validValues:", ...lines];
}

export function describeLeftBehind({ description, reason, isCertain }: LeftBehind): string {
  return `${description}${isCertain ? "" : " (perhaps)"}: ${reason}`;
}

export function listRepairs({ operations }: RunReport): string[] {
  return operations.flatMap(({ method, path, repairs = [] }) =>
    repairs.map((repair) => `${method} ${path}: ${repair}`),
  );
}

export function describeCounts({ passed, failed, inconclusive, skipped }: RunSummary): string {
  const others = Object.entries({ failed, inconclusive, skipped }).filter(([, count]) => count > 0);
  return [`${passed} passed`, ...others.map(([verdict, count]) => `${count} ${verdict}`)].join(
    ", ",
  );
}

export function describeCases({ summary, durationMs }: RunReport): string {
  return `${counted(summary.cases, "case")} in ${(durationMs / 1000).toFixed(2)} s: ${describeCounts(summary)}`;
}

/**
 * How far the run got and what it left, as plain lines for a format that has no layout of its own.
 */
export function listReachLines(report: RunReport): string[] {
  const leftBehind = (report.cleanUp?.leftBehind ?? []).map((left) =>
    [`Left behind: ${describeLeftBehind(left)}`, ...(left.curl === null ? [] : [left.curl])].join(
      " ",
    ),
  );
  return [
    describeReach(report),
    ...listUnreachedReasons(report),
    ...listHeldBack(report).map((route) => `Held back: ${route}`),
    ...describeCleanUp(report),
    ...leftBehind,
  ];
}
