import { chmodSync } from "node:fs";
import { join } from "node:path";
import { $ } from "bun";
import type { RunReport } from "../../../src/index.ts";
import type { FieldServer } from "../field/servers.ts";
import { fieldSection, runInHarness } from "../field/trial.ts";
import { table, whole } from "../markdown.ts";
import { program, type Workspace } from "../workspace.ts";

/** The stored records of one server, compared before and after a run. */
interface Audit {
  readonly server: string;
  readonly reached: string;
  readonly records: number;
  /** Each as it was before. */
  readonly harmed: readonly string[];
  /** A changed record is among these too. */
  readonly added: readonly string[];
  readonly listed: readonly string[];
}

export const audit = fieldSection("audit", "Stored data after a run", async (workspace) => {
  const audits: Audit[] = [];
  for (const server of workspace.options.servers) {
    audits.push(await workspace.inFreshFolder((folder) => auditServer(server, folder, workspace)));
  }
  const header = ["Server", "Reached", "Stored", "Changed or lost", "New", "Listed as left behind"];
  const rows = audits.map(({ server, reached, records, harmed, added, listed }) => [
    server,
    reached,
    ...[records, harmed.length, added.length, listed.length].map(whole),
  ]);
  return {
    markdown: [table(header, rows), audits.flatMap(describeDifferences).join("\n")].join("\n\n"),
    targets: audits.map(({ server, harmed }) => ({
      work: `\`run\` on ${server} with stored data`,
      target: "no record changed or lost",
      measured: whole(harmed.length),
      isMet: harmed.length === 0,
    })),
  };
});

async function auditServer(
  server: FieldServer,
  folder: string,
  { binary, options }: Workspace,
): Promise<Audit> {
  const script = await writeServerScript(server, folder, options.field);
  const { run, lines, totals } = await runInHarness<Record<"records" | "harmed" | "added", number>>(
    [join(options.field, "audit"), script],
    { server, tool: "testgen", executable: binary, folder },
  );
  const differences = lines
    .slice(lines.length - totals.harmed - totals.added)
    .map((line) => line.slice("+ ".length));
  const { cleanUp }: RunReport = await Bun.file(join(folder, "report.json")).json();
  return {
    server: server.name,
    reached: `${run.tally.reached} of ${run.tally.operations}`,
    records: totals.records,
    harmed: differences.slice(0, totals.harmed),
    added: differences.slice(totals.harmed),
    listed: cleanUp.leftBehind.map(({ description }) => description),
  };
}

/** The harness installs and starts the server. This adds the two verbs that an audit needs. */
async function writeServerScript(
  { id }: FieldServer,
  folder: string,
  field: string,
): Promise<string> {
  const records = [process.execPath, program("field-records"), id].map($.escape).join(" ");
  const file = join(folder, "server");
  const lines = [
    "#!/bin/sh",
    `case $1 in seed | dump) exec ${records} "$@" ;; esac`,
    `exec ${$.escape(join(field, "servers", id))} "$@"`,
  ];
  await Bun.write(file, `${lines.join("\n")}\n`);
  chmodSync(file, 0o755);
  return file;
}

function describeDifferences({ server, harmed, added, listed }: Audit): string[] {
  const kinds = [...Map.groupBy(added, (line) => line.split(" ")[0])].map(
    ([kind, records]) => `${records.length} in \`${kind}\``,
  );
  return [
    ...harmed.map((line) => `- ${server}, changed or lost: \`${line}\``),
    ...(kinds.length === 0 ? [] : [`- ${server}, new: ${kinds.join(", ")}`]),
    ...listed.map((description) => `- ${server}, listed: \`${description}\``),
  ];
}
