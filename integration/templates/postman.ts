import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** newman takes as variables what the other sets read from the environment. */
export function buildNewmanCommand({ API_BASE_URL, ...credentials }, project) {
  const variables = Object.entries({ baseUrl: API_BASE_URL, ...credentials });
  return [
    ...["newman", "run", join("api", readdirSync(join(project, "api"))[0])],
    ...["--reporters", "cli,json", "--reporter-json-export", "report.json"],
    ...variables.flatMap(([name, value]) => ["--env-var", `${name}=${value}`]),
  ];
}

/** Gives each request of the collection as a test. One that was not sent, or has no assertion that ran, is skipped. */
export function readNewmanReport(path) {
  const { collection, run } = JSON.parse(readFileSync(path, "utf8"));
  const failed = new Map(run.failures.map(({ source, error }) => [source.id, error.name]));
  const asserted = run.executions.filter(({ assertions = [] }) =>
    assertions.some(({ skipped }) => !skipped),
  );
  const judged = new Set(asserted.map(({ item }) => item.id));
  const findEnding = (id) => {
    if (failed.has(id)) {
      return failed.get(id) === "AssertionError" ? "failed" : "broken";
    }
    return judged.has(id) ? "passed" : "skipped";
  };
  return collection.item
    .flatMap(({ item }) => item)
    .map(({ id, name }) => ({ name, ending: findEnding(id) }));
}
