import { publishedDocument } from "../corpus.ts";
import { COST_COLUMNS, costCells, size, table } from "../markdown.ts";
import { buildRelease, FIRST_RELEASE } from "../release.ts";
import { inTurns, medianBy, timeRatio, wasCapped } from "../samples.ts";
import { atMost, type Section } from "../section.ts";
import type { Generation } from "../workspace.ts";

const NAME = "Microsoft Graph beta";
const MOST_REPEATS = 3;

export const graph: Section = {
  id: "graph",
  title: NAME,
  async measure(workspace) {
    const { repeats, graphCapSeconds: capSeconds } = workspace.options;
    const document = await publishedDocument(NAME, workspace.options);
    const binary =
      workspace.options.releaseBinary ?? (await buildRelease(FIRST_RELEASE, workspace));
    const { released, today } = await inTurns(Math.min(repeats, MOST_REPEATS), {
      released: () => workspace.generate([document], { capSeconds, binary }),
      today: () => workspace.generate([document], { capSeconds }),
    });
    if (wasCapped([...released, ...today])) {
      throw new Error(`a run took longer than --graph-cap (${capSeconds} s).`);
    }
    const header = [
      `Version, on ${size(Bun.file(document).size)} of JSON`,
      "Output",
      ...COST_COLUMNS,
    ];
    const memoryRatio = medianBy(today, "peakBytes") / medianBy(released, "peakBytes");
    return {
      markdown: table(header, [
        buildRow(FIRST_RELEASE.version, released),
        buildRow("This checkout", today),
      ]),
      targets: [
        atMost(0.65, `the time of ${FIRST_RELEASE.version}`, NAME, timeRatio(today, released)),
        atMost(0.5, `the memory of ${FIRST_RELEASE.version}`, NAME, memoryRatio),
      ],
    };
  },
};

function buildRow(version: string, samples: readonly Generation[]): string[] {
  return [version, size(medianBy(samples, "outputBytes")), ...costCells(samples)];
}
