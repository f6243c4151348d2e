import type { RunSettings } from "../../config/run-settings.ts";
import { describeError, type GenerationError } from "../../model/errors.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { ApiDocument } from "../../spec/document.ts";
import type { OperationResult } from "../report/run-report.ts";
import { Acceptance, type AcceptedPlace, type TestedScope } from "./acceptance.ts";
import { buildFindings, type Presenter } from "./build-findings.ts";
import type { CheckSettings } from "./check-settings.ts";
import type { FindingsReport } from "./findings-report.ts";
import { groupSightings } from "./group-sightings.ts";
import type { Inspection } from "./inspection.ts";
import type { NewPlace } from "./write-accepted-file.ts";

export interface FinishedRun {
  readonly document: ApiDocument;
  readonly operations: readonly OperationResult[];
  readonly settings: RunSettings;
  readonly wasStopped: boolean;
  readonly presenter: Presenter;
}

export interface Conclusion extends FindingsReport {
  /** The checks that threw, and a file of accepted findings that could not be written. */
  readonly errors: readonly GenerationError[];
}

/**
 * Turns what the checks saw into findings. Under `acceptAll` it also writes the file of accepted
 * findings.
 */
export async function conclude(inspection: Inspection, run: FinishedRun): Promise<Conclusion> {
  const { settings } = inspection;
  const { document, presenter } = run;
  if (!run.wasStopped && run.settings.shard === "1/1") {
    inspection.finish();
  }
  const groups = groupSightings(inspection.sightings);
  const acceptance = new Acceptance(settings.acceptedFile?.entries ?? []);
  const known = acceptance.listKnown(inspection.sightings.list());
  const stale = acceptance.listStale(describeScope(settings, run));

  const added = groups.flatMap(({ title, sightings }) =>
    sightings
      .filter((sighting) => !known.has(sighting))
      .map(({ check, rule, place }) => ({
        check,
        rule,
        place,
        title: presenter.hideSecrets(title),
      })),
  );
  // A run that has stopped has not seen all there is, and may have ended on the worst of it.
  const acceptsAll = settings.acceptsAll && !run.wasStopped;
  const writeErrors = acceptsAll ? await saveAccepted(settings, added, stale) : [];
  const isAllAccepted = acceptsAll && writeErrors.length === 0;
  const findings = await buildFindings(groups, {
    document,
    presenter,

    isAccepted: (sighting) => isAllAccepted || known.has(sighting),
    failsRun: settings.failsRun,
  });
  const checkErrors = inspection.errors.map((error) => ({
    ...error,
    message: presenter.hideSecrets(error.message),
  }));
  return {
    findings,
    noLongerFound: stale.map(({ entry, place }) => ({
      check: entry.check,
      rule: entry.rule ?? null,
      place,
    })),
    probes: inspection.listProbes(document.operations),
    judged: inspection.tally.list(),
    errors: [...checkErrors, ...writeErrors],
  };
}

function describeScope({ checks }: CheckSettings, run: FinishedRun): TestedScope {
  const { document, operations, settings } = run;
  const sentEveryCase =
    !run.wasStopped && settings.shard === "1/1" && settings.suiteFiles.length === 0;
  const tested = new Set(
    operations.filter(({ reached }) => reached && sentEveryCase).map(describeRoute),
  );
  return {
    ranCheck: (id) => checks.some((check) => check.id === id),
    untestedRoutes: document.operations.map(describeRoute).filter((route) => !tested.has(route)),
    isWholeDocument: sentEveryCase && operations.length >= document.operations.length,
  };
}

async function saveAccepted(
  { acceptedFile }: CheckSettings,
  added: readonly NewPlace[],
  stale: readonly AcceptedPlace[],
): Promise<GenerationError[]> {
  if (acceptedFile === undefined) {
    return [];
  }
  try {
    const { writeAcceptedFile } = await import("./write-accepted-file.ts");
    writeAcceptedFile(acceptedFile, added, stale);
    return [];
  } catch (thrown) {
    return [{ operation: "The run", element: "--accept-all", message: describeError(thrown) }];
  }
}
