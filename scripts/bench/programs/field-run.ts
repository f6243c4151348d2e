// Runs inside the field harness: field-run.ts SERVER TOOL EXECUTABLE SECONDS. It writes its files to the
// working folder.
import { type Count, FIELD_SERVERS } from "../field/servers.ts";
import type { FieldRun, Tool } from "../field/trial.ts";

const [serverId, tool, executable = "", capSeconds = ""] = process.argv.slice(2);
const { DOCUMENT: document = "", BASE_URL: baseUrl = "", AUTH_HEADER: header = "" } = process.env;

const COMMANDS: Record<Tool, string[]> = {
  idle: ["true"],
  testgen: [
    ...[executable, "run", document, "--base-url", baseUrl, "--header", header],
    ...["--allow-writes", "--report", "json=report.json"],
  ],
  schemathesis: [
    // An interrupt lets it finish its report.
    ...["timeout", "--signal=INT", "--kill-after=30", capSeconds],
    ...[
      executable,
      "run",
      document,
      "--url",
      baseUrl,
      "--header",
      header,
      "--continue-on-failure",
      "--seed",
      "1",
    ],
    ...["--report", "ndjson", "--report-ndjson-path", "events.ndjson"],
  ],
};

const started = performance.now();
await Bun.spawn(COMMANDS[tool as Tool], { stdout: "inherit", stderr: "inherit" }).exited;
const seconds = (performance.now() - started) / 1000;

// The tally is read first, since the counting would add to it.
const tally = (await (await fetch(new URL("/__tally?all", baseUrl))).json()) as FieldRun["tally"];
const counts = await Promise.all(
  FIELD_SERVERS.find(({ id }) => id === serverId)?.counts.map(countRecords) ?? [],
);
const records = counts.includes(undefined)
  ? null
  : counts.reduce<number>((sum, count = 0) => sum + count, 0);
const run: FieldRun = {
  seconds,
  wasStopped: tool === "schemathesis" && seconds >= Number(capSeconds),
  tally,
  records,
};
await Bun.write("run.json", JSON.stringify(run));

/** Gives nothing where the server refuses, as it does once a tool has destroyed the credential. */
async function countRecords({ method, path }: Count): Promise<number | undefined> {
  const [name = "", value = ""] = header.split(": ");
  const headers = { [name]: value, "Content-Type": "application/json" };
  const response = await fetch(baseUrl + path, {
    method,
    headers,
    body: method === "POST" ? "{}" : undefined,
  });
  if (!response.ok) {
    return undefined;
  }
  const answer = (await response.json()) as number | unknown[] | { data: unknown[] };
  if (typeof answer === "number") {
    return answer;
  }
  const items = Array.isArray(answer) ? answer : answer.data;
  return Number(response.headers.get("x-total-count") ?? items.length);
}
