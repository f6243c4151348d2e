import { COST_COLUMNS, costCells, size, table, times, whole } from "../markdown.ts";
import { inTurns, medianOf, timeRatio } from "../samples.ts";
import { atMost, type Section, type Target } from "../section.ts";
import { NO_CASE_LIMIT, type Shape, writeSyntheticDocument } from "../synthetic.ts";
import type { Generation, Workspace } from "../workspace.ts";

const GROWTH = 10;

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

async function grow(dimension: keyof Shape, smallShape: Shape, workspace: Workspace) {
  const largeShape = { ...smallShape, [dimension]: smallShape[dimension] * GROWTH };
  const smallFile = await writeSyntheticDocument(workspace.newFolder(), smallShape);
  const largeFile = await writeSyntheticDocument(workspace.newFolder(), largeShape);
  const { small, large } = await inTurns(workspace.options.repeats, {
    small: () => workspace.generate([smallFile, ...NO_CASE_LIMIT]),
    large: () => workspace.generate([largeFile, ...NO_CASE_LIMIT]),
  });
  const work = `${GROWTH}× the ${dimension}`;
  const outputRatio = medianOf(large, "outputBytes") / medianOf(small, "outputBytes");
  return {
    rows: [rowOf(smallShape, smallFile, small), rowOf(largeShape, largeFile, large)],
    targets: [
      atMost(12, `the time for ${GROWTH}× the output`, work, (timeRatio(large, small) / outputRatio) * GROWTH),
      memoryTarget(work, small, large),
    ],
  };
}

function rowOf({ operations, properties }: Shape, file: string, samples: readonly Generation[]): string[] {
  const sizes = [Bun.file(file).size, medianOf(samples, "outputBytes")].map(size);
  return [whole(operations), whole(properties), ...sizes, ...costCells(samples)];
}

/** A process that held its output would grow by at least a byte for each byte more that it writes. */
function memoryTarget(work: string, small: readonly Generation[], large: readonly Generation[]): Target {
  const added = (key: "peakBytes" | "outputBytes") => medianOf(large, key) - medianOf(small, key);
  const ratio = added("peakBytes") / added("outputBytes");
  return { work, target: "added memory under 1× the added output", measured: times(ratio), isMet: ratio < 1 };
}
