import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { Generation, OperationListener } from "../generation/generation.ts";
import { IgnoreConfigHandler } from "../generation/ignore-config-handler.ts";
import type { GenerationError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import type { ApiDocument } from "../spec/document.ts";
import { readSavedSuites, reviveSuite } from "./saved-suites.ts";

/** What a run needs of a suite, whether it was generated or read from a file. */
export type PlannedSuite = Pick<GeneratedSuite, "suite" | "operation" | "validCase" | "encode" | "evidenceOf">;

/** Everything that a run is to send. */
export interface Plan {
  readonly document: ApiDocument;
  readonly suites: readonly PlannedSuite[];
  readonly errors: readonly GenerationError[];
}

interface Source {
  readonly options: TestGeneratorExecutionOptions;
  readonly document: ApiDocument;
  readonly generation: Generation;
  readonly warn: Warn;
}

export function planOf(source: Source, listener: OperationListener): Plan {
  const { options, document, generation } = source;
  const { suites, errors = [] } =
    options.run.suiteFiles.length > 0 ? savedPlan(source, listener) : { suites: generation.suites(document, listener) };
  return { document, suites: shardOf(suites, options.run.shard), errors: [...generation.report.errors, ...errors] };
}

/** Saved suites go through generation too, for its filters and for what it knows about their cases. */
function savedPlan({ options, document, generation, warn }: Source, listener: OperationListener) {
  const { byOperation, errors } = readSavedSuites(options.run.suiteFiles, document, warn);
  const filters = new IgnoreConfigHandler(options.testGenerationSettings, document.operations, () => {});
  const suites: PlannedSuite[] = [];
  const generating = generation.suites(document, (operation, generated) => {
    listener(operation, generated);
    if (generated === undefined) return;
    for (const saved of byOperation.get(operation) ?? []) suites.push(filters.filter(reviveSuite(saved, generated)));
  });
  Array.from(generating);
  return { suites, errors };
}

/** Deals the cases out in turn, so that the shards are of one size and each case is in exactly one. */
function shardOf(suites: Iterable<PlannedSuite>, shard: string): PlannedSuite[] {
  const [index = 1, count = 1] = shard.split("/").map(Number);
  const kept: PlannedSuite[] = [];
  let dealt = 0;
  for (const { suite, operation, validCase, encode, evidenceOf } of suites) {
    const testCases = suite.testCases.filter(() => dealt++ % count === index - 1);
    if (testCases.length > 0) kept.push({ suite: { ...suite, testCases }, operation, validCase, encode, evidenceOf });
  }
  return kept;
}
