import "reflect-metadata";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../config/config.ts";
import { selectLoadSettings } from "../config/load-settings.ts";
import { Generation } from "../generation/generation.ts";
import { WarningLog } from "../generation/warning-log.ts";
import type { Container } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import type { ApiDocument } from "../spec/document.ts";
import { type DocumentInput, loadDocument } from "../spec/load-document.ts";
import { configureModules } from "../wiring/configure-modules.ts";
import type { EditableContainer } from "../wiring/editable-container.ts";
import { GENERATION_LISTS } from "../wiring/extension-points.ts";

const INSECURE_WARNING =
  "--insecure is set: no certificate is checked, so others on the network can read your credentials.";

/** A document that is loaded, and everything that is wired to make its suites. */
export interface Job {
  /** A child of the user's container that holds this job's options. */
  readonly scope: Container;
  readonly options: TestGeneratorExecutionOptions;
  readonly document: ApiDocument;
  readonly generation: Generation;
  readonly warn: Warn;
}

/** A child of the container for one run, with the options in it and the modules applied. */
export function createScope(
  container: Container,
  options: TestGeneratorExecutionOptions,
): Container {
  const scope = container.createChildContainer().replace(OPTIONS, options);
  configureModules(scope as EditableContainer);
  // Asked for by a constructor, a list that is wrong would have its message buried in tsyringe's.
  for (const list of GENERATION_LISTS) {
    scope.resolveAll(list);
  }
  return scope;
}

export async function openJob(
  container: Container,
  options: TestGeneratorExecutionOptions,
  input?: DocumentInput,
): Promise<Job> {
  const source = input ?? (options.specFile === undefined ? undefined : { path: options.specFile });
  if (source === undefined) {
    throw new UsageError("No document was given. Name one, or set specFile in the config.");
  }
  const scope = createScope(container, options);
  const { warn } = scope.resolve(WarningLog);
  if (options.run.insecure) {
    warn(INSECURE_WARNING);
  }
  const generation = scope.resolve(Generation);
  return {
    scope,
    options,
    document: await loadDocument(source, selectLoadSettings(options), warn),
    generation,
    warn,
  };
}
