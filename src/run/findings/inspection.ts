import { getOrPut } from "../../data/collections.ts";
import { describeError, type GenerationError } from "../../model/errors.ts";
import type { Operation } from "../../spec/document.ts";
import type { Check, ProbeObservation } from "../checks/check.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { ProbeContext } from "../checks/probe-context.ts";
import type { Bench } from "../probes/bench/bench.ts";
import type { ProbeLog } from "../probes/probe-log.ts";
import { Acceptance } from "./acceptance.ts";
import type { CheckSettings } from "./check-settings.ts";
import type { ProbeResult } from "./findings-report.ts";
import { Sightings } from "./sightings.ts";
import { Tally } from "./tally.ts";

/** Hands the exchanges of a run to its checks, and lets the checks send their own. */
export class Inspection {
  readonly sightings = new Sightings();
  readonly tally = new Tally();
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

  /** The causes that the checks would see in an exchange, and that no other has shown. It records nothing. */
  listNewCauses(exchange: Exchange): string[] {
    const causes = this.settings.checks.flatMap((check) => {
      try {
        return [...(check.inspect?.(exchange) ?? [])].map(
          (one) => `${check.id} ${one.cause ?? one.title}`,
        );
      } catch (thrown) {
        this.noteFault(check, exchange.operation.name, thrown);
        return [];
      }
    });
    return causes.filter(
      (one) => !this.sightings.list().some(({ check, cause }) => one === `${check} ${cause}`),
    );
  }

  probe(context: Omit<ProbeContext, "count">): Promise<void> {
    return this.runProbes(context.operation, (check, log) =>
      check.probe?.({
        ...context,
        count: log.count,
        async send(testCase, options) {
          const exchange = await context.send(testCase, options);
          if (exchange !== undefined) {
            log.record(exchange, options?.isWrong);
          }
          return exchange;
        },
      }),
    );
  }

  probeResource(bench: Bench): Promise<void> {
    return this.runProbes(bench.plan.reader ?? bench.maker.operation, (check, log) => {
      bench.log = log;
      return check.probeResource?.(bench);
    });
  }

  /** The log for the requests that `sender` sends on behalf of an operation. */
  openLog(sender: string, probed: Operation): ProbeLog {
    return {
      count: (...counted) => this.tally.count(sender, ...counted),
      record: (exchange, isWrong) => {
        const { operation, testCase, request, response } = exchange;
        getOrPut(this.probesByOperation, probed, () => []).push({
          check: sender,
          operationName: operation.name,
          name: testCase.name,
          method: request.method,
          url: request.url,
          status: response?.status ?? null,
        });
        if (!isWrong) {
          this.observe(exchange);
        }
      },
    };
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
    start: (check: Check, log: ProbeLog) => AsyncIterable<ProbeObservation> | undefined,
  ): Promise<void> {
    for (const check of this.settings.checks) {
      try {
        for await (const observation of start(check, this.openLog(check.id, operation)) ?? []) {
          this.sightings.add(check, observation, observation.exchange);
        }
      } catch (thrown) {
        this.noteFault(check, operation.name, thrown);
      }
    }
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
