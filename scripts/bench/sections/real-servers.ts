import { existsSync } from "node:fs";
import { type Comparison, listTargets, printComparisons } from "../field/comparison.ts";
import { readOwnResult, readSchemathesisResult } from "../field/faults.ts";
import { FIELD_SERVERS, type FieldServer } from "../field/servers.ts";
import { HARNESS, runTrial } from "../field/trial.ts";
import { installSchemathesis, SCHEMATHESIS } from "../peers/schemathesis.ts";
import type { Section } from "../section.ts";
import type { Workspace } from "../workspace.ts";

const SHORTEST_CAP_SECONDS = 200;

export const realServers: Section = {
  id: "servers",
  title: "Real servers",
  async measure(workspace) {
    if (!existsSync(HARNESS)) {
      return {
        markdown: "Left out: the harness that starts the servers is not here.",
        targets: [],
      };
    }
    const peer = await installSchemathesis(workspace.options.cache);
    const comparisons: Comparison[] = [];
    for (const server of FIELD_SERVERS) {
      comparisons.push(await compare(server, peer, workspace));
    }
    return {
      markdown: printComparisons(comparisons, SCHEMATHESIS),
      targets: comparisons.flatMap((comparison) => listTargets(comparison, SCHEMATHESIS)),
    };
  },
};

async function compare(
  server: FieldServer,
  peerExecutable: string,
  workspace: Workspace,
): Promise<Comparison> {
  const { records } = await workspace.inFreshFolder((folder) =>
    runTrial(server, "idle", "", folder),
  );
  if (records === null) {
    throw new Error(`A new ${server.name} does not list its records.`);
  }
  const own = await workspace.inFreshFolder(async (folder) => ({
    ...(await runTrial(server, "testgen", workspace.binary, folder)),
    ...(await readOwnResult(folder)),
  }));
  // Schemathesis gets at least twice the time of `run`, which settles the target of half its time.
  const capSeconds = Math.max(SHORTEST_CAP_SECONDS, Math.ceil(own.seconds * 2) + 1);
  const peer = await workspace.inFreshFolder(async (folder) => ({
    ...(await runTrial(server, "schemathesis", peerExecutable, folder, capSeconds)),
    ...(await readSchemathesisResult(folder)),
  }));
  return { server: server.name, recordsBefore: records, own, peer };
}
