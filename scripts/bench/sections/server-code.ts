import { join } from "node:path";
import { KINTO } from "../field/servers.ts";
import { fieldSection, runInHarness, type Tool } from "../field/trial.ts";
import { table, whole } from "../markdown.ts";
import { installSchemathesis, SCHEMATHESIS } from "../peers/schemathesis.ts";

const FEWEST = { lines: 1080, branches: 450 };
const PEER_CAP_SECONDS = 300;

export const serverCode = fieldSection(
  "server-code",
  "Kinto's code that ran",
  async (workspace) => {
    const { cache, field } = workspace.options;
    const count = (tool: Tool, executable: string) =>
      workspace.inFreshFolder((folder) =>
        runInHarness<typeof FEWEST>([join(field, "covered")], {
          ...{ server: KINTO, tool, executable, folder },
          capSeconds: PEER_CAP_SECONDS,
        }),
      );
    const peerExecutable = await installSchemathesis(cache);
    const own = await count("testgen", workspace.binary);
    const peer = await count("schemathesis", peerExecutable);
    const rows = Object.entries({ "`run`": own, [SCHEMATHESIS]: peer }).map(
      ([tool, { run, totals }]) => [
        tool,
        ...[totals.lines, totals.branches, run.tally.requests].map(whole),
        `${run.wasStopped ? "stopped at " : ""}${whole(run.seconds)} s`,
      ],
    );
    return {
      markdown: table(["Tool", "Lines", "Branches", "Requests", "Time"], rows),
      targets: (["lines", "branches"] as const).map((unit) => ({
        work: "`run` on Kinto",
        target: `at least ${whole(FEWEST[unit])} ${unit} of its code`,
        measured: whole(own.totals[unit]),
        isMet: own.totals[unit] >= FEWEST[unit],
      })),
    };
  },
);
