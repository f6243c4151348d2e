import { ENVELOPE_KEY, IDENTIFYING_KEY } from "../../resources/entities.ts";
import { type CodeWriter, listRemovalCredentials, listRequests } from "./code-writer.ts";
import { listSlots } from "./marks.ts";
import type { TestExporter } from "./test-exporter.ts";

/** Gives what the templates of the shared set-up code see. Call it once all tests are exported. */
export function buildSetUpView(exporter: TestExporter, writer: CodeWriter) {
  const functions = exporter.listFunctions();
  const requests = functions.flatMap(listRequests);
  const kinds = new Set(functions.map(({ kind }) => kind));
  const readers = requests.flatMap((request) => writer.listCredentialReaders(request));
  const checksCredentials = functions.some(
    (named) => named.kind === "clean-up" && listRemovalCredentials(named).length > 0,
  );
  return {
    patterns: { envelope: ENVELOPE_KEY.source, identifying: IDENTIFYING_KEY.source },
    functions: functions.map((named) => writer.writeFunction(named)),
    readers: [...new Set([...readers, ...(checksCredentials ? ["credential"] : [])])].sort().join(", "),
    uses: {
      any: functions.length > 0,
      once: functions.some(({ kind }) => kind !== "clean-up"),
      make: kinds.has("make"),
      find: kinds.has("find"),
      expect: kinds.has("clean-up"),
      fresh: requests.flatMap(listSlots).some(({ kind }) => kind === "fresh"),
    },
  };
}
