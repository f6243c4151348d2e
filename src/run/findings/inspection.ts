import { describeError, type GenerationError } from "../../model/errors.ts";
import type { Operation } from "../../spec/document.ts";
import type { Check } from "../checks/check.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { ProbeContext } from "../checks/probe-context.ts";
import type { CheckSettings } from "./check-settings.ts";
import type { ProbeResult } from "./findings-report.ts";
import { Sightings } from "./sightings.ts";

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

  listProbes(operations: readonly Operation[]): ProbeResult[] {
    return operations.flatMap((operation) => this.probesByOperation.get(operation) ?? []);
  }

  observe(exchange: Exchange): void {
    for (const check of this.settings.checks) {
      try {
        for (const observation of check.inspect?.(exchange) ?? []) this.sightings.add(check, observation, exchange);
        const counterexample = check.findCounterexample?.(exchange);
        if (counterexample) this.sightings.addCounterexample(check, counterexample);
      } catch (thrown) {
        this.noteFault(check, exchange.operation.name, thrown);
      }
    }
  }

  async probe(context: ProbeContext): Promise<void> {
    const probes: ProbeResult[] = [];
    this.probesByOperation.set(context.operation, probes);
    for (const check of this.settings.checks) {
      try {
        for await (const observation of check.probe?.(this.watch(context, check, probes)) ?? []) {
          this.sightings.add(check, observation, observation.exchange);
        }
      } catch (thrown) {
        this.noteFault(check, context.operation.name, thrown);
      }
    }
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

  /** A context whose requests are listed in the report, and whose answers the other checks get to see. */
  private watch(context: ProbeContext, check: Check, probes: ProbeResult[]): ProbeContext {
    const record = (exchange: Exchange | undefined): Exchange | undefined => {
      if (exchange === undefined) return undefined;
      const { operation, testCase, request, response } = exchange;
      const [name, status] = [testCase.name, response?.status ?? null];
      probes.push({
        check: check.id,
        operationName: operation.name,
        name,
        method: request.method,
        url: request.url,
        status,
      });
      this.observe(exchange);
      return exchange;
    };
    const { makeResource } = context;
    return {
      ...context,
      send: async (testCase, options) => record(await context.send(testCase, options)),
      makeResource:
        makeResource &&
        (async () => {
          const resource = await makeResource();
          if (resource === undefined) return undefined;
          record(resource.creation);
          const read = async (): Promise<Exchange | undefined> => record(await resource.read());
          const remove = async (): Promise<Exchange | undefined> => record(await resource.remove());
          return { creation: resource.creation, read, remove };
        }),
    };
  }

  private noteFault(check: Check, operation: string, thrown: unknown): void {
    if (this.faults.has(check)) return;
    this.faults.set(check, { operation, element: `check ${check.id}`, message: describeError(thrown) });
  }
}
