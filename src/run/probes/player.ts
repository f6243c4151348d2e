import type { TestCase } from "../../model/test-case.ts";
import type { Assignment } from "../../resources/requests/inputs.ts";
import { assign } from "../../resources/requests/inputs.ts";
import type { Operation } from "../../spec/document.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { Engine } from "../engine.ts";
import type {
  Attempt,
  BoundStep,
  Item,
  PreparedRequest,
  TakenValue,
} from "../execute/prepared-request.ts";
import { findInScope, isAccepted, withLineage } from "../execute/prepared-request.ts";
import { listMade, toProbeExchange } from "./probe-exchange.ts";
import { ProbeLimits } from "./probe-limits.ts";

/** A value for an input, and the answer that it is from, if a scenario has to take it from there. */
export interface Setting extends Assignment {
  readonly origin?: TakenValue;
}

/** One request about chosen items. */
export interface Move {
  readonly operation: Operation;
  readonly name: string;
  /** The items that it is about. Any other that it needs is made or shared. */
  readonly steps: readonly BoundStep[];
  readonly values?: readonly Setting[];
  /** Changes the valid request before it gets the values. With nothing, it is not sent. */
  edit?(prepared: PreparedRequest): TestCase | undefined;
  /** What is added to the key, where the path chooses one. */
  readonly keySuffix?: string;
  /** It is the plain valid request, and the asker has seen to the limits of a probe. */
  readonly isPlain?: boolean;
}

export interface Played {
  readonly attempt: Attempt;
  readonly exchange: Exchange;
  readonly isAccepted: boolean;
}

/** Sends the valid requests of any operations for the same items, with chosen values in them. */
export class Player {
  /** What was made for these requests alone. */
  readonly lease = new Set<Item>();
  private readonly earlier = new Map<Operation, PreparedRequest>();

  constructor(private readonly engine: Engine) {}

  /** Gives nothing where the request was held back, or lacks an item. */
  async play(move: Move): Promise<Played | undefined> {
    const { context } = this.engine;
    const prepared = context.client.stopped === undefined ? await this.prepare(move) : undefined;
    const edited = prepared && (move.edit ? move.edit(prepared) : prepared.template.validCase);
    if (prepared === undefined || edited === undefined) {
      return undefined;
    }
    const { values = [], name } = move;
    const testCase = { ...assign(edited, values), name };
    const isFitKey = (key: unknown): boolean =>
      context.fresh.isUnlikely(key) && /^[\p{L}\d @._-]{1,64}$/u.test(String(key));
    if (!move.isPlain && !new ProbeLimits(prepared, this.engine, isFitKey).allow(testCase)) {
      return undefined;
    }
    const taken = values.filter(({ origin }) => origin !== undefined);
    const attempt = await context.send({ ...prepared, taken }, testCase, {
      isProbe: true,
    });
    for (const item of listMade(attempt, context)) {
      this.lease.add(item);
    }
    const exchange = toProbeExchange(attempt, context);
    return exchange && { attempt, exchange, isAccepted: isAccepted(attempt) };
  }

  private async prepare({
    operation,
    steps,
    keySuffix,
  }: Move): Promise<PreparedRequest | undefined> {
    const { context, validRequests } = this.engine;
    const template = context.findTemplate(operation);
    if (template === undefined) {
      return undefined;
    }
    const plan = { ...validRequests.recallPlan(template), preparation: undefined };
    const scope = { steps: withLineage(steps), depth: 0, lease: this.lease };
    const { steps: path, effect } = context.catalog.profile(operation);
    const settled = path.flatMap(({ resource }) => findInScope(steps, resource) ?? []);
    const prepare = (reusing?: PreparedRequest) =>
      validRequests.prepare(template, plan, { scope, reusing });
    // Left to itself, a PUT that makes items would get a new key.
    const isOnKnownItem = effect === "create-item" && settled.length === path.length;
    const earlier = this.earlier.get(operation) ?? (isOnKnownItem ? await prepare() : undefined);
    const hasSamePath = settled.every(({ item }, index) => item === earlier?.steps[index]?.item);
    const mayReuse = earlier && settled.length === path.length && path.at(-1) !== undefined;
    const prepared = await prepare(
      mayReuse
        ? { ...earlier, plan, steps: settled, assignments: hasSamePath ? earlier.assignments : [] }
        : undefined,
    );
    this.earlier.set(operation, prepared);
    const lacksItem = prepared.steps.some(({ isMadeUp }) => isMadeUp);
    return lacksItem ? undefined : withKeySuffix(prepared, keySuffix);
  }
}

function withKeySuffix(prepared: PreparedRequest, suffix: string | undefined): PreparedRequest {
  const last = prepared.steps.at(-1);
  const key = last?.values.at(-1);
  if (suffix === undefined || last === undefined || typeof key !== "string") {
    return prepared;
  }
  const assignments = prepared.assignments.map((one) =>
    one.value === key ? { ...one, value: key + suffix } : one,
  );
  return {
    ...prepared,
    assignments,
    steps: prepared.steps.with(-1, { ...last, values: last.values.with(-1, key + suffix) }),
    template: { ...prepared.template, validCase: assign(prepared.base, assignments) },
  };
}
