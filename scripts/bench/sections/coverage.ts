import { listPublishedDocuments } from "../corpus.ts";
import { percent, table, whole } from "../markdown.ts";
import { failure } from "../measure.ts";
import type { Section } from "../section.ts";
import type { Workspace } from "../workspace.ts";

interface Counts {
  readonly covered: number;
  readonly unbreakable: number;
  readonly left: number;
}

/**
 * With no budget at all, a schema that is used at many places would repeat its cases almost without
 * end.
 */
const LIFTED_BUDGET = ["--setting", "maxTestCasesPerOperation=20000"];
const COVERAGE_LINE = /(\d+) of (\d+) constraints have a case(?:.*; (\d+) more)?/;
const MOST_LEFT = 0.005;

export const coverage: Section = {
  id: "coverage",
  title: "Coverage, with the case budget lifted",
  async measure(workspace) {
    const documents = await listPublishedDocuments(workspace.options);
    const counts: Counts[] = [];
    for (const document of documents) {
      counts.push(await countConstraints(document, workspace));
    }
    const addUp = (key: keyof Counts): number => counts.reduce((sum, count) => sum + count[key], 0);
    const sums = [addUp("covered"), addUp("unbreakable"), addUp("left")] as const;
    const total = sums[0] + sums[1] + sums[2];
    const shareLeft = addUp("left") / total;
    const row = [
      whole(documents.length),
      whole(total),
      ...sums.map((sum) => `${whole(sum)} (${percent(sum / total)})`),
    ];
    return {
      markdown: table(
        ["Documents", "Constraints", "With a case", "Cannot be broken", "Neither"],
        [row],
      ),
      targets: [
        {
          work: "Published documents",
          target: `at most ${percent(MOST_LEFT)} of constraints with neither`,
          measured: percent(shareLeft),
          isMet: shareLeft <= MOST_LEFT,
        },
      ],
    };
  },
};

async function countConstraints(document: string, workspace: Workspace): Promise<Counts> {
  const { log } = await workspace.generate([document, ...LIFTED_BUDGET]);
  const [, covered, constraints, unbreakable = 0] = COVERAGE_LINE.exec(log) ?? [];
  if (covered === undefined) {
    throw failure(`The summary for ${document} has no coverage`, log);
  }
  return {
    covered: Number(covered),
    unbreakable: Number(unbreakable),
    left: Number(constraints) - Number(covered),
  };
}
