import { sortedBy } from "../../data/collections.ts";
import { VERSION } from "../../model/product.ts";
import type { Plan } from "../cases/plan.ts";
import { summariseRefusal } from "../discover/describe-refusal.ts";
import type { Engine } from "../engine.ts";
import { conclude } from "../findings/conclude.ts";
import type { Inspection } from "../findings/inspection.ts";
import { recordFinding } from "../findings/record-finding.ts";
import type { ObstaclesByOperation } from "./reach.ts";
import { summariseReach } from "./reach.ts";
import type { CleanUp } from "./reach-report.ts";
import type { ResultWriter } from "./results.ts";
import type { OperationResult, RunReport } from "./run-report.ts";
import { countVerdicts } from "./run-report.ts";

interface Outcome {
  readonly started: Date;
  readonly results: readonly OperationResult[];
  readonly obstacles: ObstaclesByOperation;
  readonly cleanUp: CleanUp;
}

interface ReportParts {
  readonly plan: Plan;
  readonly engine: Engine;
  readonly inspection: Inspection;
  readonly writer: ResultWriter;
  readonly seed: number;
}

export async function buildReport(
  { engine, inspection, writer, plan, seed }: ReportParts,
  { started, results, obstacles, cleanUp }: Outcome,
): Promise<RunReport> {
  const { client, document, run } = engine.context;
  const hideSecrets = (text: string): string => client.secrets.hide(text);
  const operations = sortedBy(results, ({ operationName }) => operationName);
  const { errors, ...findings } = await conclude(inspection, {
    document,
    operations,
    settings: run,
    wasStopped: client.stopped !== undefined,
    presenter: {
      hideSecrets,
      presentResponse: (response) => writer.presentResponse(response),
      record: (sighting) => recordFinding(sighting, engine),
    },
  });
  const unsteady = engine.crashes.unsteady.map(({ prepared, testCase, result, isMerelySlow }) => ({
    operationName: prepared.profile.operation.name,
    name: testCase.name,
    message: hideSecrets(
      `It ${summariseRefusal(result)}, ${isMerelySlow ? "but the operation is slow anyway" : "and not again when it was repeated"}.`,
    ),
  }));
  return {
    version: VERSION,
    title: document.title,
    baseUrl: client.baseUrl,
    startedAt: started.toISOString(),
    durationMs: Date.now() - started.getTime(),
    seed,
    stopped: client.stopped === undefined ? null : hideSecrets(client.stopped),
    reach: summariseReach(obstacles, hideSecrets),
    cleanUp,
    summary: countVerdicts(operations.flatMap(({ cases }) => cases)),
    errors: [...plan.errors, ...errors],
    operations,
    unsteady: sortedBy(unsteady, ({ operationName, name }) => `${operationName} ${name}`),
    ...findings,
  };
}
