import { memoize } from "../data/collections.ts";
import { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import type { GenerationPass } from "../generation/generation.ts";
import { UsageError } from "../model/errors.ts";
import { LOGGER } from "../model/logger.ts";
import { buildCatalog } from "../resources/catalog.ts";
import { drawMark } from "../resources/requests/fresh-values.ts";
import { createApiClient } from "../run/client/api-client.ts";
import { CREDENTIAL_SOURCE } from "../run/client/credentials/credential-source.ts";
import { REQUEST_HOOK } from "../run/client/credentials/request-hook.ts";
import { RESOURCE_RECIPE } from "../run/discover/resource-recipe.ts";
import type { Engine } from "../run/engine.ts";
import { createEngine } from "../run/engine.ts";
import type { RequestTemplate } from "../run/execute/prepared-request.ts";
import { JournalFile } from "../run/journal/journal-file.ts";
import { chooseJournalPath, readJournals } from "../run/journal/saved-journals.ts";
import type { Operation } from "../spec/document.ts";
import type { Job } from "./job.ts";

/** An engine for one server, whose writes go to a journal on the disk. */
export interface OpenedEngine {
  readonly engine: Engine;
  readonly seed: number;
  readonly journalFile: JournalFile;
}

/** With `earlier`, the engine goes on with the mark of an earlier run, and with its journal. */
export function openEngine(
  { options, document, scope }: Job,
  pass: GenerationPass,
  earlier?: { readonly mark: string; readonly path?: string },
): OpenedEngine {
  const findTemplate = memoize((operation: Operation): RequestTemplate | null => {
    const generated = pass.filters.allowsRequests(operation)
      ? pass.generateUnreported(operation)
      : undefined;
    if (generated?.validCase === undefined) {
      return null;
    }
    return { operation, validCase: generated.validCase, encode: generated.encode };
  });
  const { journal, seed = Math.floor(Math.random() * 1_000_000) } = options.run;
  const client = createApiClient(
    options,
    scope.resolveAll(CREDENTIAL_SOURCE),
    document.operations,
    scope.resolveAll(REQUEST_HOOK),
  );
  const { baseUrl, secrets } = client;
  const mark = earlier?.mark ?? drawMark();
  const journalFile = new JournalFile({
    findPath: () => earlier?.path ?? journal ?? chooseJournalPath(baseUrl, mark),
    run: { mark, baseUrl },
    isContinued: earlier?.path !== undefined,
    hide: (text) => secrets.hide(text),
    warn: (message) => scope.resolve(LOGGER).warn(message),
  });
  const engine = createEngine({
    ...{ options, document, client, mark, seed },
    sink: earlier && earlier.path === undefined ? undefined : journalFile,
    catalog: buildCatalog(document, options.resources),
    values: scope.resolve(SchemaExampleValueGenerator),
    pluginRecipes: scope.resolveAll(RESOURCE_RECIPE),
    findTemplate: (operation) => findTemplate(operation) ?? undefined,
  });
  return { engine, seed, journalFile };
}

/** A new run must not write over what an earlier one still has to say. */
export function checkEarlierJournals({ options: { run }, scope }: Job, baseUrl: string): void {
  const { journal } = run;
  const unfinished = readJournals(baseUrl, journal, (message) =>
    scope.resolve(LOGGER).warn(message),
  );
  if (journal !== undefined && unfinished[0]?.liveness === "going") {
    throw new UsageError(
      `${journal} is the journal of a run that is still going. Name another file.`,
    );
  }
  if (journal !== undefined && unfinished.length > 0) {
    throw new UsageError(
      `${journal} is the journal of an earlier run. Give it to the command clean-up first, or name another file.`,
    );
  }
  for (const { started, path } of unfinished.filter(({ liveness }) => liveness === "ended")) {
    scope
      .resolve(LOGGER)
      .warn(
        `The run ${started.mark} of ${started.startedAt} may have left things on this server. The command clean-up removes them, by ${path}.`,
      );
  }
}
