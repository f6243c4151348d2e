import { join } from "node:path";
import { COST_COLUMNS, costCells, spread, table, whole } from "../markdown.ts";
import type { Command } from "../measure.ts";
import type { Traffic } from "../programs/synthetic-server.ts";
import { inTurns, median, type Sample } from "../samples.ts";
import { atLeastPercent, type Section } from "../section.ts";
import { fetchJson, withServer } from "../server.ts";
import { writeSyntheticDocument } from "../synthetic.ts";
import { program, type Workspace } from "../workspace.ts";

type TrafficSample = Sample & Traffic;
type Span = "seconds" | "sendingSeconds";
type CommandForServer = (baseUrl: string) => Command;

const SIZE = { operations: 1000, properties: 5 };
const CONCURRENCY = "16";
const SERVER = program("synthetic-server");

export const throughput: Section = {
  id: "throughput",
  title: "Throughput of `run`",
  async measure(workspace) {
    const document = await writeSyntheticDocument(workspace.newFolder(), SIZE);
    const runCommand: CommandForServer = (baseUrl) => ({
      argv: [
        workspace.binary,
        "run",
        document,
        "--base-url",
        baseUrl,
        "--allow-writes",
        "--concurrency",
        CONCURRENCY,
      ],
    });
    const requestFile = await recordRequests(runCommand, workspace);
    const loopCommand: CommandForServer = (baseUrl) => ({
      argv: [process.execPath, program("http-loop"), requestFile, baseUrl, CONCURRENCY],
    });
    const { loop, run } = await inTurns(workspace.options.repeats, {
      loop: () => measureTraffic(loopCommand, workspace),
      run: () => measureTraffic(runCommand, workspace),
    });
    const rates = ["Requests a second, whole process", "While sending"];
    const header = [`Client, ${CONCURRENCY} at a time`, "Requests", ...COST_COLUMNS, ...rates];
    const share = computeRate(run, "sendingSeconds") / computeRate(loop, "sendingSeconds");
    return {
      markdown: table(header, [
        buildRow("A bare `node:http` loop", loop),
        buildRow("`openapi-testgen run`", run),
      ]),
      targets: [atLeastPercent(40, "of the bare loop's rate", "`run`, while sending", share)],
    };
  },
};

/** Writes the requests that the command sends as a JSON array, and gives the file. */
function recordRequests(buildCommand: CommandForServer, workspace: Workspace): Promise<string> {
  return withServer([SERVER, "--record"], async (baseUrl) => {
    await workspace.measure(buildCommand(baseUrl));
    const file = join(workspace.newFolder(), "requests.json");
    await Bun.write(file, await fetch(`${baseUrl}/__requests`));
    return file;
  });
}

function measureTraffic(
  buildCommand: CommandForServer,
  workspace: Workspace,
): Promise<TrafficSample> {
  return withServer([SERVER], async (baseUrl) => ({
    ...(await workspace.measure(buildCommand(baseUrl))),
    ...(await fetchJson<Traffic>(`${baseUrl}/__traffic`)),
  }));
}

function computeRate(samples: readonly TrafficSample[], span: Span): number {
  return median(samples.map((sample) => sample.requests / sample[span]));
}

function buildRow(client: string, samples: readonly TrafficSample[]): string[] {
  const rates = [computeRate(samples, "seconds"), computeRate(samples, "sendingSeconds")].map(
    whole,
  );
  return [client, spread(samples.map(({ requests }) => requests)), ...costCells(samples), ...rates];
}
