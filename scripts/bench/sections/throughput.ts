import { COST_COLUMNS, costCells, spread, table, whole } from "../markdown.ts";
import { prepareRequests } from "../prepared-requests.ts";
import type { Traffic } from "../programs/lookup-server.ts";
import { inTurns, median, type Sample } from "../samples.ts";
import type { Section, Target } from "../section.ts";
import { fetchJson, withServer } from "../server.ts";
import { writeSyntheticDocument } from "../synthetic.ts";
import { program } from "../workspace.ts";

type TrafficSample = Sample & Traffic;
type Span = "seconds" | "sendingSeconds";

const SHAPE = { operations: 1000, properties: 5 };
const CONCURRENCY = "16";
const LEAST_PERCENT = 60;

export const throughput: Section = {
  id: "throughput",
  title: "Throughput of `run`",
  async measure(workspace) {
    const document = await writeSyntheticDocument(workspace.newFolder(), SHAPE);
    const requestFile = await prepareRequests(workspace, document);
    const against = (argvOf: (baseUrl: string) => string[]) => () =>
      withServer([program("lookup-server"), requestFile], async (baseUrl) => ({
        ...(await workspace.measure({ argv: argvOf(baseUrl) })),
        ...(await fetchJson<Traffic>(`${baseUrl}/__traffic`)),
      }));
    const runFlags = ["--allow-writes", "--concurrency", CONCURRENCY];
    const { loop, run } = await inTurns(workspace.options.repeats, {
      loop: against((baseUrl) => [process.execPath, program("fetch-loop"), requestFile, baseUrl, CONCURRENCY]),
      run: against((baseUrl) => [workspace.binary, "run", document, "--base-url", baseUrl, ...runFlags]),
    });
    const rates = ["Requests a second, whole process", "Requests a second, while sending"];
    const header = [`Client, ${CONCURRENCY} at a time`, "Requests", ...COST_COLUMNS, ...rates];
    return {
      markdown: table(header, [rowOf("A bare `fetch` loop", loop), rowOf("`openapi-testgen run`", run)]),
      targets: [
        targetOf("`run`, whole process with generation", rateOf(run, "seconds") / rateOf(loop, "seconds")),
        targetOf("`run`, while sending", rateOf(run, "sendingSeconds") / rateOf(loop, "sendingSeconds")),
      ],
    };
  },
};

function rateOf(samples: readonly TrafficSample[], span: Span): number {
  return median(samples.map((sample) => sample.requests / sample[span]));
}

function rowOf(client: string, samples: readonly TrafficSample[]): string[] {
  const rates = [rateOf(samples, "seconds"), rateOf(samples, "sendingSeconds")].map(whole);
  return [client, spread(samples.map(({ requests }) => requests)), ...costCells(samples), ...rates];
}

function targetOf(work: string, share: number): Target {
  const percent = Math.floor(share * 100);
  const target = `at least ${LEAST_PERCENT}% of the rate of a bare \`fetch\` loop`;
  return { work, target, measured: `${percent}%`, isMet: percent >= LEAST_PERCENT };
}
