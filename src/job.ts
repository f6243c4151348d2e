import "reflect-metadata";
import type { DependencyContainer } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "./config/config.ts";
import { Generation } from "./generation/generation.ts";
import { WarningLog } from "./generation/warning-log.ts";
import { UsageError } from "./model/errors.ts";
import type { Warn } from "./model/report.ts";
import type { ApiDocument } from "./spec/document.ts";
import { type DocumentInput, loadDocument } from "./spec/load-document.ts";

/** A document that is loaded, and everything that is wired to make its suites. */
export interface Job {
  /** A child of the user's container that holds this job's options. */
  readonly scope: DependencyContainer;
  readonly options: TestGeneratorExecutionOptions;
  readonly document: ApiDocument;
  readonly generation: Generation;
  readonly warn: Warn;
}

export function scopeOf(container: DependencyContainer, options: TestGeneratorExecutionOptions): DependencyContainer {
  return container.createChildContainer().register(OPTIONS, { useValue: options });
}

export async function openJob(
  container: DependencyContainer,
  options: TestGeneratorExecutionOptions,
  input?: DocumentInput,
): Promise<Job> {
  const source = input ?? (options.specFile === undefined ? undefined : { path: options.specFile });
  if (source === undefined) throw new UsageError("No document was given. Name one, or set specFile in the config.");
  const scope = scopeOf(container, options);
  const { warn } = scope.resolve(WarningLog);
  const generation = scope.resolve(Generation);
  return { scope, options, document: await loadDocument(source, options.parserSettings, warn), generation, warn };
}
