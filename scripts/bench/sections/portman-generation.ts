import { join } from "node:path";
import { publishedDocument } from "../corpus.ts";
import { COST_COLUMNS, costCells, spread, table, whole } from "../markdown.ts";
import { measure } from "../measure.ts";
import { loopbackCopy } from "../peers/peer.ts";
import { COLLECTION_FILE, generationArgv, portman } from "../peers/portman.ts";
import { inTurns, timeRatio, wasCapped } from "../samples.ts";
import { fasterThanPeer, type Section } from "../section.ts";
import type { Workspace } from "../workspace.ts";

interface CollectionItem {
  readonly item?: readonly CollectionItem[];
}

const BASE_URL = "http://127.0.0.1";

export const portmanGeneration: Section = {
  id: "portman",
  title: "Generation beside Portman",
  async measure(workspace) {
    const github = await publishedDocument("GitHub", workspace.options);
    const document = await loopbackCopy(github, workspace.newFolder(), BASE_URL);
    const cases = await countCases(await workspace.produceFile([document]));
    const { ours, theirs } = await inTurns(workspace.options.peerRepeats, {
      ours: () => workspace.generate([document]),
      theirs: () => measurePortman(document, workspace),
    });
    const rows = [
      ["openapi-testgen", ...costCells(ours), whole(cases)],
      [
        portman.name,
        ...costCells(theirs),
        wasCapped(theirs) ? "" : spread(theirs.map(({ requests }) => requests)),
      ],
    ];
    return {
      markdown: table(["Tool, on GitHub's document", ...COST_COLUMNS, "Requests written"], rows),
      targets: [
        fasterThanPeer(10, "Portman", "GitHub as JSON", timeRatio(theirs, ours), wasCapped(theirs)),
      ],
    };
  },
};

function measurePortman(document: string, workspace: Workspace) {
  const { cache, peerCapSeconds } = workspace.options;
  return workspace.inFreshFolder(async (folder) => {
    const argv = await generationArgv({ cache, folder, document, baseUrl: BASE_URL });
    const sample = await measure({ argv, capSeconds: peerCapSeconds }, folder);
    const requests = sample.isCapped
      ? 0
      : countRequests(await Bun.file(join(folder, COLLECTION_FILE)).json());
    return { ...sample, requests };
  });
}

function countRequests({ item }: CollectionItem): number {
  return item ? item.reduce((sum, child) => sum + countRequests(child), 0) : 1;
}

async function countCases(suiteFile: string): Promise<number> {
  const suites: Record<string, { testCases: unknown[] }> = await Bun.file(suiteFile).json();
  return Object.values(suites).reduce((sum, { testCases }) => sum + testCases.length, 0);
}
