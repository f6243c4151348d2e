import { ENVELOPE_KEY, IDENTIFYING_KEY } from "../../resources/records.ts";
import { type CodeWriter, listRemovalCredentials, listRequests } from "./code-writer.ts";
import { listSlots } from "./marks.ts";
import type { TestExporter } from "./test-exporter.ts";

/** Gives what the templates of the shared set-up code see. Call it once all tests are exported. */
export function buildSetUpView(exporter: TestExporter, writer: CodeWriter) {
  const { naming } = writer;
  const functions = exporter.listFunctions();
  const requests = functions.flatMap(listRequests);
  const kinds = new Set(functions.map(({ kind }) => kind));
  const readers = requests.flatMap((request) => writer.listCredentialReaders(request));
  const setUpCalls = {
    "expect new": kinds.has("clean-up"),
    found: kinds.has("find"),
    fresh: requests.flatMap(listSlots).some(({ kind }) => kind === "fresh"),
    made: kinds.has("make") && !naming.hasFixtures,
    [naming.hasFixtures ? "resource" : "once"]: functions.some(({ kind }) => kind !== "clean-up"),
    send: requests.length > 0,
  };
  const checksCredentials = functions.some(
    (named) => named.kind === "clean-up" && listRemovalCredentials(named).length > 0,
  );
  return {
    patterns: { envelope: ENVELOPE_KEY.source, identifying: IDENTIFYING_KEY.source },
    functions: functions.map((named) => writer.writeFunction(named)),
    readers: [...new Set([...readers, ...(checksCredentials ? ["credential"] : [])])]
      .sort()
      .join(", "),
    setUpImports: Object.entries(setUpCalls)
      .flatMap(([name, isCalled]) => (isCalled ? naming.functionName(name.split(" ")) : []))
      .join(", "),
  };
}
