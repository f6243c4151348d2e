import { join } from "node:path";
import { $ } from "bun";
import { failure } from "../measure.ts";
import { CHECKOUT, program } from "../workspace.ts";
import type { FieldServer } from "./servers.ts";

/** It starts a real server afresh, and counts its answers. It is not part of this repository. */
export const HARNESS = join(CHECKOUT, "../shared/field/trial");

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

/** Runs a tool against a new server. Its files are left in `folder`. Only Schemathesis is stopped at the cap. */
export async function runTrial(
  server: FieldServer,
  tool: Tool,
  executable: string,
  folder: string,
  capSeconds = 0,
): Promise<FieldRun> {
  const command = [
    process.execPath,
    program("field-run"),
    server.id,
    tool,
    executable,
    String(capSeconds),
  ]
    .map($.escape)
    .join(" ");
  const { exitCode, stdout, stderr } = await $`${HARNESS} ${server.id} ${command}`
    .cwd(folder)
    .quiet()
    .nothrow();
  const result = Bun.file(join(folder, "run.json"));
  if (exitCode !== 0 || !(await result.exists())) {
    throw failure(`The trial of ${server.name} failed`, `${stdout}${stderr}`);
  }
  return result.json();
}

export function listReached({ tally }: FieldRun): Set<string> {
  const reached = Object.entries(tally.statuses).filter(([, counts]) =>
    Object.keys(counts).some((status) => status.startsWith("2")),
  );
  return new Set(reached.map(([operation]) => operation));
}
