import { publishedDocument } from "../corpus.ts";
import { COST_COLUMNS, costCells, size, table } from "../markdown.ts";
import type { Section } from "../section.ts";

const NAME = "Microsoft Graph beta";
const MOST_BYTES = 2e9;
const PROGRESS_BAR = /(?<=[█░] )\d+\/\d+ \w+/g;

export const graph: Section = {
  id: "graph",
  title: NAME,
  async measure(workspace) {
    const document = await publishedDocument(NAME, workspace.options);
    const run = await workspace.generate([document], {
      capSeconds: workspace.options.graphCapSeconds,
      isOnTerminal: true,
    });
    const lastProgress = Bun.stripANSI(run.log).match(PROGRESS_BAR)?.at(-1);
    const hasBar = lastProgress !== undefined;
    const output = run.isCapped ? `reached ${lastProgress ?? "no operation"}` : size(run.outputBytes);
    const row = [size(Bun.file(document).size), output, ...costCells([run])];
    const isWithinLimit = run.peakBytes <= MOST_BYTES;
    return {
      markdown: table(["Document", "Output", ...COST_COLUMNS], [row]),
      targets: [
        {
          work: NAME,
          target: `finishes within ${size(MOST_BYTES)}`,
          measured: run.isCapped ? `${size(run.peakBytes)} when stopped at the cap` : size(run.peakBytes),
          isMet: run.isCapped && isWithinLimit ? undefined : isWithinLimit,
        },
        { work: NAME, target: "a progress bar on a terminal", measured: hasBar ? "drawn" : "absent", isMet: hasBar },
      ],
    };
  },
};
