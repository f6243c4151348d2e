import { join } from "node:path";
import { $ } from "bun";
import { COST_COLUMNS, costCells, table } from "../markdown.ts";
import { measureSeconds } from "../measure.ts";
import { inTurns, type Sample, timeRatio } from "../samples.ts";
import { atMost, type Section } from "../section.ts";
import { program, SHOP, type Workspace } from "../workspace.ts";

/** Runs this short are noisy, and cheap. */
const RUNS_A_REPEAT = 10;
const YARDSTICK = "an empty compiled program";

export const startup: Section = {
  id: "startup",
  title: "Start-up",
  async measure(workspace) {
    const { empty, version, shop } = await inTurns(workspace.options.repeats * RUNS_A_REPEAT, {
      empty: await createTimer([await compileEmptyProgram(workspace)], workspace),
      version: await createTimer([workspace.binary, "--version"], workspace),
      shop: await createTimer([workspace.binary, SHOP], workspace),
    });
    const rows = [
      ["An empty compiled Bun program", ...costCells(empty)],
      ["`openapi-testgen --version`", ...costCells(version)],
      ["`openapi-testgen shop.yaml`", ...costCells(shop)],
    ];
    return {
      markdown: table(["Command", ...COST_COLUMNS], rows),
      targets: [
        atMost(3, YARDSTICK, "`--version`", timeRatio(version, empty)),
        atMost(10, YARDSTICK, "Generating `shop.yaml`", timeRatio(shop, empty)),
      ],
    };
  },
};

async function compileEmptyProgram(workspace: Workspace): Promise<string> {
  const folder = workspace.newFolder();
  const flags = [
    "--compile",
    "--bytecode",
    "--format=esm",
    "--no-compile-autoload-dotenv",
    "--no-compile-autoload-bunfig",
  ];
  await $`${process.execPath} build ${program("empty")} ${flags} --outfile empty`
    .cwd(folder)
    .quiet();
  return join(folder, "empty");
}

/** A first run warms the file cache and gives the memory; the timed ones need no wrapper then. */
async function createTimer(
  argv: readonly string[],
  workspace: Workspace,
): Promise<() => Promise<Sample>> {
  const first = await workspace.measure({ argv });
  return async () => ({
    ...first,
    seconds: await workspace.inFreshFolder((folder) => measureSeconds({ argv }, folder)),
  });
}
