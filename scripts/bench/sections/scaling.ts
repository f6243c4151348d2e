import { COST_COLUMNS, costCells, size, table, times, whole } from "../markdown.ts";
import { inTurns, medianBy, timeRatio } from "../samples.ts";
import { atMost, type Section, type Target } from "../section.ts";
import { type DocumentSize, NO_CASE_LIMIT, writeSyntheticDocument } from "../synthetic.ts";
import type { Generation, Workspace } from "../workspace.ts";

const GROWTH = 10;
const MOST_BYTES_FOR_WIDE_BODY = 200e6;

export const scaling: Section = {
  id: "scaling",
  title: "Scaling",
  async measure(workspace) {
    const results = [
      await grow("operations", { operations: 200, properties: 5 }, workspace),
      await grow("properties", { operations: 1, properties: 100 }, workspace),
    ];
    const header = ["Operations", "Properties a body", "Document", "Output", ...COST_COLUMNS];
    const rows = results.flatMap((result) => result.rows);
    return { markdown: table(header, rows), targets: results.flatMap((result) => result.targets) };
  },
};

async function grow(dimension: keyof DocumentSize, smallSize: DocumentSize, workspace: Workspace) {
  const largeSize = { ...smallSize, [dimension]: smallSize[dimension] * GROWTH };
  const smallFile = await writeSyntheticDocument(workspace.newFolder(), smallSize);
  const largeFile = await writeSyntheticDocument(workspace.newFolder(), largeSize);
  const { small, large } = await inTurns(workspace.options.repeats, {
    small: () => workspace.generate([smallFile, ...NO_CASE_LIMIT]),
    large: () => workspace.generate([largeFile, ...NO_CASE_LIMIT]),
  });
  const work = `${GROWTH}× the ${dimension}`;
  const outputRatio = medianBy(large, "outputBytes") / medianBy(small, "outputBytes");
  return {
    rows: [buildRow(smallSize, smallFile, small), buildRow(largeSize, largeFile, large)],
    targets: [
      atMost(
        12,
        `the time for ${GROWTH}× the output`,
        work,
        (timeRatio(large, small) / outputRatio) * GROWTH,
      ),
      dimension === "operations"
        ? addedMemoryTarget(work, small, large)
        : peakMemoryTarget(largeSize, large),
    ],
  };
}

function buildRow(
  { operations, properties }: DocumentSize,
  file: string,
  samples: readonly Generation[],
): string[] {
  const sizes = [Bun.file(file).size, medianBy(samples, "outputBytes")].map(size);
  return [whole(operations), whole(properties), ...sizes, ...costCells(samples)];
}

/**
 * A process that held its output would grow by at least a byte for each byte more that it writes.
 */
function addedMemoryTarget(
  work: string,
  small: readonly Generation[],
  large: readonly Generation[],
): Target {
  const added = (key: "peakBytes" | "outputBytes") => medianBy(large, key) - medianBy(small, key);
  const ratio = added("peakBytes") / added("outputBytes");
  return {
    work,
    target: "added memory under 1× the added output",
    measured: times(ratio),
    isMet: ratio < 1,
  };
}

function peakMemoryTarget({ properties }: DocumentSize, samples: readonly Generation[]): Target {
  const peakBytes = medianBy(samples, "peakBytes");
  return {
    work: `A body of ${whole(properties)} required properties`,
    target: `at most ${size(MOST_BYTES_FOR_WIDE_BODY)}`,
    measured: size(peakBytes),
    isMet: peakBytes <= MOST_BYTES_FOR_WIDE_BODY,
  };
}
