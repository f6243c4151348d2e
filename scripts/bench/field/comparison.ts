import { table, whole } from "../markdown.ts";
import { LAST_RELEASE } from "../release.ts";
import { atMost, type Target } from "../section.ts";
import { FAULT_KINDS, type FaultKind, type ToolResult } from "./faults.ts";
import { type FieldRun, listReached } from "./trial.ts";

type Outcome = FieldRun & ToolResult;

/** This checkout, the last release and the peer, on one server. */
export interface Comparison {
  readonly server: string;
  readonly isTimed: boolean;
  readonly recordsBefore: number;
  readonly own: Outcome;
  readonly released: Outcome;
  readonly peer: Outcome;
}

const KINDS_TO_MATCH: readonly FaultKind[] = ["Crash", "Response schema"];

export function printComparisons(comparisons: readonly Comparison[], peerName: string): string {
  const rows = comparisons.flatMap((comparison) => [
    { comparison, tool: "`run`", outcome: comparison.own },
    { comparison, tool: `\`run\` of ${LAST_RELEASE.version}`, outcome: comparison.released },
    { comparison, tool: peerName, outcome: comparison.peer },
  ]);
  const work = rows.map(({ comparison, tool, outcome }) => [
    comparison.server,
    tool,
    ...describeWork(outcome, comparison),
  ]);
  const faults = rows.map(({ comparison, tool, outcome }) => [
    comparison.server,
    tool,
    ...FAULT_KINDS.map((kind) => whole(listFaultyOperations(outcome, kind).length)),
  ]);
  const missed = comparisons.flatMap((comparison) =>
    listMissed(comparison).map((line) => `- ${comparison.server}: ${line}`),
  );
  return [
    table(
      [
        "Server",
        "Tool",
        "Operations reached",
        "Conclusive cases",
        "Requests",
        "Time",
        "Records left behind",
      ],
      work,
    ),
    "Distinct faults, as the number of operations that show each kind:",
    table(["Server", "Tool", ...FAULT_KINDS], faults),
    ...(missed.length === 0
      ? []
      : [`Only ${peerName} found these, on operations that \`run\` reached:`, missed.join("\n")]),
  ].join("\n\n");
}

export function listTargets(comparison: Comparison, peerName: string): Target[] {
  const { server, isTimed, own, released, peer } = comparison;
  const work = `\`run\` on ${server}`;
  const share = own.seconds / peer.seconds;
  const missed = listMissed(comparison).length;
  const growth = own.seconds / released.seconds;
  return [
    ...(isTimed ? [atMost(1.5, `the time of ${LAST_RELEASE.version}`, work, growth)] : []),
    {
      work,
      target: `at most half the time of ${peerName}`,
      measured: `${peer.wasStopped ? "under " : ""}${Math.ceil(share * 100)}%`,
      // A peer that was stopped would have taken longer, so it can show that the target is met, but
      // not that it is missed.
      isMet: share > 0.5 && peer.wasStopped ? undefined : share <= 0.5,
    },
    {
      work,
      target: `every crash and schema violation of ${peerName}, where reached`,
      measured: `${missed} missed`,
      isMet: missed === 0,
    },
  ];
}

function describeWork(outcome: Outcome, { recordsBefore }: Comparison): string[] {
  const { tally, conclusiveCases, seconds, wasStopped, records } = outcome;
  return [
    `${tally.reached} of ${tally.operations}`,
    whole(conclusiveCases),
    whole(tally.requests),
    `${wasStopped ? "stopped at " : ""}${whole(seconds)} s`,
    records === null ? "unknown: the server refuses to list them" : whole(records - recordsBefore),
  ];
}

function listFaultyOperations({ faults }: ToolResult, kind: FaultKind): string[] {
  return [
    ...new Set(faults.filter((fault) => fault.kind === kind).map(({ operation }) => operation)),
  ].sort();
}

function listMissed({ own, peer }: Comparison): string[] {
  const reached = listReached(own);
  return KINDS_TO_MATCH.flatMap((kind) => {
    const found = listFaultyOperations(own, kind);
    const missed = listFaultyOperations(peer, kind).filter(
      (operation) => reached.has(operation) && !found.includes(operation),
    );
    return missed.map((operation) => `${kind.toLowerCase()}, \`${operation}\``);
  });
}
