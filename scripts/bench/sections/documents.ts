import { join } from "node:path";
import { asYaml, type DocumentName, publishedDocument } from "../corpus.ts";
import { COST_COLUMNS, costCells, size, table, times } from "../markdown.ts";
import { measure } from "../measure.ts";
import { inTurns, medianBy, timeRatio } from "../samples.ts";
import { atMost, type Section } from "../section.ts";
import { type Generation, program, type Workspace } from "../workspace.ts";

export const documents: Section = {
  id: "documents",
  title: "Published documents",
  async measure(workspace) {
    const results = [await compare("GitHub", workspace), await compare("Stripe", workspace)];
    const header = ["Document", "Program", ...COST_COLUMNS, "Output", "Time to the floor's"];
    const rows = results.flatMap((result) => result.rows);
    return { markdown: table(header, rows), targets: results.flatMap((result) => result.targets) };
  },
};

async function compare(name: DocumentName, workspace: Workspace) {
  const json = await publishedDocument(name, workspace.options);
  const yaml = await asYaml(json, workspace.options);
  const suites = await workspace.produceFile([json]);
  const { jsonFloor, fromJson, yamlFloor, fromYaml } = await inTurns(workspace.options.repeats, {
    jsonFloor: () => measureFloor(json, suites, workspace),
    fromJson: () => workspace.generate([json]),
    yamlFloor: () => measureFloor(yaml, suites, workspace),
    fromYaml: () => workspace.generate([yaml]),
  });
  const buildRows = (format: string, file: string, floor: Generation[], tool: Generation[]) =>
    Object.entries({ floor, "openapi-testgen": tool }).map(([programName, samples]) => [
      `${name}, ${format}, ${size(Bun.file(file).size)}`,
      programName,
      ...costCells(samples),
      size(medianBy(samples, "outputBytes")),
      times(timeRatio(samples, floor)),
    ]);
  return {
    rows: [
      ...buildRows("JSON", json, jsonFloor, fromJson),
      ...buildRows("YAML", yaml, yamlFloor, fromYaml),
    ],
    targets: [
      atMost(5, "the floor", `${name} as JSON`, timeRatio(fromJson, jsonFloor)),
      atMost(2, "the time for JSON", `${name} as YAML`, timeRatio(fromYaml, fromJson)),
    ],
  };
}

function measureFloor(document: string, suites: string, workspace: Workspace): Promise<Generation> {
  return workspace.inFreshFolder(async (folder) => {
    const output = join(folder, "suites.json");
    const sample = await measure(
      { argv: [process.execPath, program("floor"), document, suites, output] },
      folder,
    );
    const loadingSeconds = Number(sample.log);
    return {
      ...sample,
      seconds: sample.seconds - loadingSeconds,
      outputBytes: Bun.file(output).size,
    };
  });
}
