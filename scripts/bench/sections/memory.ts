import { type Bulk, writeBulkyDocument } from "../bulky.ts";
import { COST_COLUMNS, costCells, size, table } from "../markdown.ts";
import { failure } from "../measure.ts";
import { inTurns, medianBy, type Sample } from "../samples.ts";
import type { Section } from "../section.ts";
import { withServer } from "../server.ts";
import { program, type Workspace } from "../workspace.ts";

const MOST_BYTES = 400e6;
const MOST_REPEATS = 3;

export const memory: Section = {
  id: "memory",
  title: "Memory of `run` with large answers",
  async measure(workspace) {
    const document = await writeBulkyDocument(workspace.newFolder());
    const { answers, lists } = await inTurns(Math.min(workspace.options.repeats, MOST_REPEATS), {
      answers: () => measureRun("answers", document, workspace),
      lists: () => measureRun("lists", document, workspace),
    });
    const rows = Object.entries({ "answers of 7 MB": answers, "lists of 100,000 items": lists });
    return {
      markdown: table(
        ["The server gives", ...COST_COLUMNS],
        rows.map(([name, samples]) => [name, ...costCells(samples)]),
      ),
      targets: rows.map(([name, samples]) => ({
        work: `\`run\` with ${name}`,
        target: `under ${size(MOST_BYTES)}`,
        measured: size(medianBy(samples, "peakBytes")),
        isMet: medianBy(samples, "peakBytes") < MOST_BYTES,
      })),
    };
  },
};

/** A run that reads no answer needs little memory, so it has to reach everything and clean up. */
function measureRun(bulk: Bulk, document: string, workspace: Workspace): Promise<Sample> {
  return withServer([program("bulky-server"), bulk], async (baseUrl) => {
    const sample = await workspace.measure({
      argv: [
        ...[workspace.binary, "run", document, "--base-url", baseUrl, "--allow-writes"],
        ...["--min-reached", "100", "--report", "json=report.json"],
      ],
    });
    if (!sample.log.includes("Nothing is left behind.")) {
      throw failure("The run did not clean up", sample.log);
    }
    return sample;
  });
}
