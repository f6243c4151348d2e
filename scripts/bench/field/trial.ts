import { existsSync } from "node:fs";
import { join } from "node:path";
import { $ } from "bun";
import { failure } from "../measure.ts";
import type { Section } from "../section.ts";
import { program } from "../workspace.ts";
import type { FieldServer } from "./servers.ts";

/** An idle run shows what a new server holds. */
export type Tool = "idle" | "testgen" | "schemathesis";

/** What one tool did to one server, as seen from outside. */
export interface FieldRun {
  readonly seconds: number;
  readonly wasStopped: boolean;
  readonly tally: {
    readonly operations: number;
    readonly reached: number;
    readonly requests: number;
    /** For each operation, as `GET /path`, how often it gave each status. */
    readonly statuses: Readonly<Record<string, Readonly<Record<string, number>>>>;
  };
  /** What the server holds afterwards. `null` where it would no longer say. */
  readonly records: number | null;
}

/** One tool against one new server. */
export interface Trial {
  readonly server: FieldServer;
  readonly tool: Tool;
  readonly executable: string;
  /** The tool's files are left there. */
  readonly folder: string;
  /** Only Schemathesis is stopped at it. */
  readonly capSeconds?: number;
}

/** A section that needs the harnesses which start real servers. They are not part of this repository. */
export function fieldSection(id: string, title: string, measure: Section["measure"]): Section {
  const leftOut = {
    markdown: "Left out: the harness that starts the servers is not here.",
    targets: [],
  };
  return {
    id,
    title,
    measure: async (workspace) =>
      existsSync(workspace.options.field) ? measure(workspace) : leftOut,
  };
}

/** A harness takes the command last, and prints its totals as JSON after all other lines. */
export async function runInHarness<Totals>(
  harness: readonly string[],
  { server, tool, executable, folder, capSeconds = 0 }: Trial,
): Promise<{ run: FieldRun; lines: string[]; totals: Totals }> {
  const words = [
    process.execPath,
    program("field-run"),
    server.id,
    tool,
    executable,
    `${capSeconds}`,
  ];
  const command = `${words.map($.escape).join(" ")} >&2`;
  // The journal of one trial must not meet the next, which has the same address.
  const { exitCode, stdout, stderr } = await $`${[...harness]} ${command}`
    .cwd(folder)
    .env({ ...process.env, XDG_STATE_HOME: folder })
    .quiet()
    .nothrow();
  const result = Bun.file(join(folder, "run.json"));
  if (exitCode !== 0 || !(await result.exists())) {
    throw failure(`The trial of ${server.name} failed`, `${stdout}${stderr}`);
  }
  const lines = String(stdout).trimEnd().split("\n");
  const totals = JSON.parse(lines.pop() ?? "");
  return { run: await result.json(), lines, totals };
}

export function listReached({ tally }: FieldRun): Set<string> {
  const reached = Object.entries(tally.statuses).filter(([, counts]) =>
    Object.keys(counts).some((status) => status.startsWith("2")),
  );
  return new Set(reached.map(([operation]) => operation));
}
