import { COST_COLUMNS, costCells, spread, table } from "../markdown.ts";
import { failure, measure } from "../measure.ts";
import { loopbackCopy, PASSED_OR_FAILED, type Peer } from "../peers/peer.ts";
import { portman } from "../peers/portman.ts";
import {
  schemathesisCoverage,
  schemathesisDefault,
  schemathesisNegative,
} from "../peers/schemathesis.ts";
import { specmatic } from "../peers/specmatic.ts";
import { findRefereeProgram } from "../referee.ts";
import { inTurns, medianBy, type Sample, timeRatio, wasCapped } from "../samples.ts";
import { fasterThanPeer, type Section, type Target } from "../section.ts";
import { fetchJson, withServer } from "../server.ts";
import { SHOP, type Workspace } from "../workspace.ts";

/** What the referee says of the traffic that it has seen. */
interface Score {
  readonly requests: number;
  readonly constraints: number;
  readonly exposed: number;
}

type ScoredSample = Sample & Score;

const PEERS = [schemathesisCoverage, schemathesisNegative, schemathesisDefault, specmatic, portman];
const WORK = "`run` on `shop.yaml`";

export const shop: Section = {
  id: "shop",
  title: "What each tool finds in `shop.yaml`",
  async measure(workspace) {
    const referee = findRefereeProgram("main", workspace.options);
    const tool = ourTool(workspace);
    const contestants = [tool, ...PEERS].map(
      (peer) => [peer.name, () => score(peer, referee, workspace)] as const,
    );
    const results = await inTurns(workspace.options.peerRepeats, Object.fromEntries(contestants));
    const ours = results[tool.name] ?? [];
    const speedTarget = ({ name }: Peer) =>
      fasterThanPeer(
        20,
        name,
        WORK,
        timeRatio(results[name] ?? [], ours),
        wasCapped(results[name] ?? []),
      );
    const header = [
      "Tool",
      `Exposed, of ${medianBy(ours, "constraints")}`,
      "Requests",
      ...COST_COLUMNS,
    ];
    return {
      markdown: table(header, Object.entries(results).map(buildRow)),
      targets: [
        exposureTarget(ours),
        speedTarget(schemathesisDefault),
        speedTarget(schemathesisCoverage),
      ],
    };
  },
};

function ourTool({ binary }: Workspace): Peer {
  return {
    name: "openapi-testgen",
    prepare: async ({ document, baseUrl }) => ({
      argv: [binary, "run", document, "--base-url", baseUrl, "--allow-writes"],
      exitCodes: PASSED_OR_FAILED,
    }),
  };
}

function score(peer: Peer, referee: string, workspace: Workspace): Promise<ScoredSample> {
  const { cache, peerCapSeconds } = workspace.options;
  return withServer([referee, "serve", SHOP], (baseUrl) =>
    workspace.inFreshFolder(async (folder) => {
      const document = await loopbackCopy(SHOP, folder, baseUrl);
      const command = await peer.prepare({ cache, folder, document, baseUrl });
      const sample = await measure({ ...command, capSeconds: peerCapSeconds }, folder);
      const seen = await fetchJson<Score>(`${baseUrl}/__referee`);
      if (seen.requests === 0 && !sample.isCapped) {
        throw failure(`${peer.name} sent nothing`, sample.log);
      }
      return { ...sample, ...seen };
    }),
  );
}

function buildRow([name, samples]: [string, ScoredSample[]]): string[] {
  const counts = [samples.map(({ exposed }) => exposed), samples.map(({ requests }) => requests)];
  return [name, ...counts.map(spread), ...costCells(samples)];
}

function exposureTarget(samples: readonly ScoredSample[]): Target {
  const constraints = medianBy(samples, "constraints");
  const fewest = Math.min(...samples.map(({ exposed }) => exposed));
  return {
    work: WORK,
    target: `all ${constraints} exposed`,
    measured: String(fewest),
    isMet: fewest === constraints,
  };
}
