import { getOrPut } from "../../data/collections.ts";
import { describeError, type GenerationError } from "../../model/errors.ts";
import type { Operation } from "../../spec/document.ts";
import type { Check, ProbeObservation } from "../checks/check.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { OwnResource, ProbeContext, ResourceContext } from "../checks/probe-context.ts";
import { Acceptance } from "./acceptance.ts";
import type { CheckSettings } from "./check-settings.ts";
import type { ProbeResult } from "./findings-report.ts";
import { Sightings } from "./sightings.ts";

/** Lists the request of a check in the report, and shows its answer to the other checks. */
type Recorder = (exchange: Exchange | undefined) => Exchange | undefined;

/** Hands the exchanges of a run to its checks, and lets the checks send their own. */
export class Inspection {
  readonly sightings = new Sightings();
  private readonly probesByOperation = new Map<Operation, ProbeResult[]>();
  /** The first fault of each check. A check that throws costs its own findings, and not the run. */
  private readonly faults = new Map<Check, GenerationError>();

  constructor(readonly settings: CheckSettings) {}

  get errors(): GenerationError[] {
    return [...this.faults.values()];
  }

  get hasProbes(): boolean {
    return this.settings.checks.some((check) => (check.probe ?? check.probeResource) !== undefined);
  }

  /** The causes that have failed the run so far. */
  countFailures(): number {
    const acceptance = new Acceptance(this.settings.acceptedFile?.entries ?? []);
    const candidates = this.sightings.list().filter((one) => this.settings.failsRun(one));
    const known = acceptance.listKnown(candidates);
    const failing = candidates.filter((one) => !known.has(one));
    return this.settings.acceptsAll
      ? 0
      : new Set(failing.map(({ check, cause }) => `${check} ${cause}`)).size;
  }

  listProbes(operations: readonly Operation[]): ProbeResult[] {
    return operations.flatMap((operation) => this.probesByOperation.get(operation) ?? []);
  }

  observe(exchange: Exchange): void {
    for (const check of this.settings.checks) {
      try {
        for (const observation of check.inspect?.(exchange) ?? []) {
          this.sightings.add(check, observation, exchange, true);
        }
        const counterexample = check.findCounterexample?.(exchange);
        if (counterexample) {
          this.sightings.addCounterexample(check, counterexample);
        }
      } catch (thrown) {
        this.noteFault(check, exchange.operation.name, thrown);
      }
    }
  }

  probe(context: ProbeContext): Promise<void> {
    return this.runProbes(context.operation, (check, record) =>
      check.probe?.({
        ...context,
        send: async (testCase, options) => record(await context.send(testCase, options)),
      }),
    );
  }

  probeResource({ operation, makeResource }: ResourceContext): Promise<void> {
    return this.runProbes(operation, (check, record) =>
      check.probeResource?.({
        operation,
        makeResource: async () => recordResource(await makeResource(), record),
      }),
    );
  }

  finish(): void {
    for (const check of this.settings.checks) {
      try {
        check.finish?.();
      } catch (thrown) {
        this.noteFault(check, "The run", thrown);
      }
    }
  }

  private async runProbes(
    operation: Operation,
    start: (check: Check, record: Recorder) => AsyncIterable<ProbeObservation> | undefined,
  ): Promise<void> {
    for (const check of this.settings.checks) {
      try {
        for await (const observation of start(check, this.createRecorder(check, operation)) ?? []) {
          this.sightings.add(check, observation, observation.exchange);
        }
      } catch (thrown) {
        this.noteFault(check, operation.name, thrown);
      }
    }
  }

  private createRecorder(check: Check, probed: Operation): Recorder {
    return (exchange) => {
      if (exchange === undefined) {
        return undefined;
      }
      const { operation, testCase, request, response } = exchange;
      getOrPut(this.probesByOperation, probed, () => []).push({
        check: check.id,
        operationName: operation.name,
        name: testCase.name,
        method: request.method,
        url: request.url,
        status: response?.status ?? null,
      });
      this.observe(exchange);
      return exchange;
    };
  }

  private noteFault(check: Check, operation: string, thrown: unknown): void {
    if (this.faults.has(check)) {
      return;
    }
    this.faults.set(check, {
      operation,
      element: `check ${check.id}`,
      message: describeError(thrown),
    });
  }
}

function recordResource(
  resource: OwnResource | undefined,
  record: Recorder,
): OwnResource | undefined {
  if (resource === undefined) {
    return undefined;
  }
  record(resource.creation);
  return {
    creation: resource.creation,
    read: async () => record(await resource.read()),
    readUnknown: () => resource.readUnknown(),
    remove: async () => record(await resource.remove()),
  };
}
