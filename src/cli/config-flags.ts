import { parseAssignments } from "../config/assignments.ts";
import type { JsonObject } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import type { Flags } from "./flags.ts";
import { runFlags } from "./run-flags.ts";

/** The config that the flags give, as layers of which a later one wins. */
export function readFlagLayers(flags: Flags): JsonObject[] {
  const readAssignments = (name: string): JsonObject =>
    parseAssignments(flags.all(name), `--${name}`);
  return [
    {
      parserSettings: readDocumentFlags(flags),
      testGenerationSettings: {
        include: flags.list("include"),
        exclude: flags.list("exclude"),
        changedSince: flags.text("changed-since"),
      },
      run: runFlags(flags),
      generatorOptions: { findings: flags.text("findings") },
    },
    {
      specFile: readSpecFile(flags),
      overlays: flags.list("overlay"),
      outputDir: flags.text("output-dir"),
      generator: flags.text("generator"),
      generatorOptions: readAssignments("generator-option"),
      testGenerationSettings: readAssignments("setting"),
      parserSettings: readAssignments("parser-setting"),
      plugins: flags.list("plugin"),
      coverageFile: flags.text("coverage-file"),
      alwaysWriteTests: flags.text("always-write-test"),
      logLevel: flags.text("log-level"),
    },
  ];
}

/** The document that the command line names, as its argument or by `--spec-file`. */
export function readSpecFile(flags: Flags): string | undefined {
  const [argument] = flags.positionals;
  const byFlag = flags.text("spec-file");
  if (argument !== undefined && byFlag !== undefined) {
    throw new UsageError(
      `The document is named twice: "${argument}", and "${byFlag}" by --spec-file.`,
    );
  }
  return argument ?? byFlag;
}

/** The `parserSettings` that have flags of their own. */
function readDocumentFlags(flags: Flags): JsonObject {
  return {
    headers: flags.headers("spec-header"),
    allowRemoteReferences: flags.text("allow-remote-refs"),
    referenceRoots: flags.list("ref-root"),
  };
}
