// Fails where a part of src/ imports from a later layer, or where files import each other in a
// cycle.
import { findImportProblems, readImportGraph } from "./imports/import-graph.ts";

/** Every folder and file at the top of src/. Each may import only from those before it. */
const LAYERS = [
  "model",
  "data",
  "parsing",
  "config",
  "network",
  "spec",
  "schema",
  "example-value",
  "lint",
  "http",
  "proof",
  "rules",
  "search",
  "providers",
  "generation",
  "resources",
  "policy",
  "scenario",
  "output",
  "run",
  "wiring",
  "container.ts",
  "jobs",
  "library",
  "example-value.ts",
  "testing.ts",
  "index.ts",
  "cli",
];

const problems = findImportProblems(await readImportGraph("src"), LAYERS);
console.log(
  problems.length === 0
    ? "Every import goes to an earlier layer, and none forms a cycle."
    : problems.join("\n"),
);
process.exitCode = problems.length === 0 ? 0 : 1;
