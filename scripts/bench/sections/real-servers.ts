import { join } from "node:path";
import { type Comparison, listTargets, printComparisons } from "../field/comparison.ts";
import { readOwnResult, readSchemathesisResult } from "../field/faults.ts";
import type { FieldServer } from "../field/servers.ts";
import { fieldSection, runInHarness, type Trial } from "../field/trial.ts";
import { installSchemathesis, SCHEMATHESIS } from "../peers/schemathesis.ts";
import { buildRelease, LAST_RELEASE } from "../release.ts";
import type { Workspace } from "../workspace.ts";

const SHORTEST_CAP_SECONDS = 200;

export const realServers = fieldSection("servers", "Real servers", async (workspace) => {
  const { cache, servers, lastReleaseBinary } = workspace.options;
  const rivals = {
    peer: await installSchemathesis(cache),
    released: lastReleaseBinary ?? (await buildRelease(LAST_RELEASE, workspace)),
  };
  const comparisons: Comparison[] = [];
  for (const server of servers) {
    comparisons.push(await compare(server, rivals, workspace));
  }
  return {
    markdown: printComparisons(comparisons, SCHEMATHESIS),
    targets: comparisons.flatMap((comparison) => listTargets(comparison, SCHEMATHESIS)),
  };
});

async function compare(
  server: FieldServer,
  rivals: { readonly peer: string; readonly released: string },
  workspace: Workspace,
): Promise<Comparison> {
  const harness = [join(workspace.options.field, "trial"), server.id];
  const runTrial = <T extends object>(
    trial: Omit<Trial, "server" | "folder">,
    readResult: (folder: string) => Promise<T>,
  ) =>
    workspace.inFreshFolder(async (folder) => ({
      ...(await runInHarness(harness, { ...trial, server, folder })).run,
      ...(await readResult(folder)),
    }));
  const { records } = await runTrial({ tool: "idle", executable: "" }, async () => ({}));
  if (records === null) {
    throw new Error(`A new ${server.name} does not list its records.`);
  }
  const own = await runTrial({ tool: "testgen", executable: workspace.binary }, readOwnResult);
  const released = await runTrial({ tool: "testgen", executable: rivals.released }, readOwnResult);
  // Schemathesis gets at least twice the time of `run`, which settles the target of half its time.
  const capSeconds = Math.max(SHORTEST_CAP_SECONDS, Math.ceil(own.seconds * 2) + 1);
  const peer = await runTrial(
    { tool: "schemathesis", executable: rivals.peer, capSeconds },
    readSchemathesisResult,
  );
  return {
    server: server.name,
    isTimed: server.isTimed,
    recordsBefore: records,
    own,
    released,
    peer,
  };
}
