import { expect, test } from "bun:test";
import { findImportProblems, readImportGraph } from "../../scripts/imports/import-graph.ts";
import { tempFolder } from "../support/cli.ts";

const check = async (files) =>
  findImportProblems(await readImportGraph(tempFolder(files)), ["low", "high", "main.ts"]);

test.each([
  [
    {
      "low/a.ts": "",
      "high/b.ts": 'import "../low/a.ts";',
      "main.ts": 'import { b } from "./high/b.ts";',
    },
    [],
  ],
  [
    { "low/a.ts": 'await import("../main.ts");', "main.ts": "" },
    ["low/a.ts imports main.ts, which is in a later layer."],
  ],
  [{ "new/a.ts": "" }, ["new is not among the LAYERS of check-imports.ts."]],
  [
    {
      "low/a.ts": 'import "./b.ts";',
      "low/b.ts": 'import "./c.ts";',
      "low/c.ts": 'import type { B } from "./b.ts";',
    },
    ["A cycle: low/b.ts -> low/c.ts -> low/b.ts"],
  ],
])("the import check %#", async (files, problems) => {
  expect(await check(files)).toEqual(problems);
});
