import type { TestCase } from "../../../model/test-case.ts";
import { namesEndOfRange, namesKind, namesState } from "../../../policy/field-words.ts";
import { toMemberSchema, toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Assignment, Input } from "../../../resources/requests/inputs.ts";
import { isSuccess } from "../../cases/trial.ts";
import type { CrashTrial } from "../../findings/shrink.ts";
import { shrinkCrash } from "../../findings/shrink.ts";
import { splitRefused } from "../../probes/bench/write-many.ts";
import type { Choice } from "../../probes/variety/edges.ts";
import type { Variety } from "../../probes/variety/variety.ts";
import { nameInput } from "../behaviour/words.ts";
import type { Exchange } from "../exchange.ts";
import type { ProbeContext, ProbeOptions } from "../probe-context.ts";
import { isCrash } from "../support/documented-answer.ts";

/** For each check and operation. */
export const MOST_REQUESTS: Record<Variety["effect"], number> = {
  read: 24,
  change: 12,
  creation: 10,
  "costly creation": 2,
};
const MOST_CRASHES = 2;
const NAME = "Valid request with other values";

/** A request that was accepted, or one with a single choice that was not. */
export interface Outcome {
  readonly choices: readonly Choice[];
  readonly exchange: Exchange;
}

export const isTaken = (exchange: Exchange | undefined): boolean =>
  exchange?.response !== undefined && isSuccess(exchange.response, exchange.operation);

/** Nothing where the request would not be valid, or could touch what it must not. */
export async function sendChoices(
  context: ProbeContext,
  choices: readonly Assignment[],
  options?: ProbeOptions,
): Promise<Exchange | undefined> {
  const testCase = context.variety.build(choices);
  return testCase && context.send({ ...testCase, name: NAME }, { isOnce: true, ...options });
}

/** Sends each group as one request, and its parts where that is not accepted. */
export async function sendGroups(
  context: ProbeContext,
  groups: readonly (readonly Choice[])[],
): Promise<Outcome[]> {
  const maySend = (choice: Choice): boolean => {
    const testCase = context.variety.build([choice]);
    return testCase !== undefined && context.maySend(testCase);
  };
  const queue = groups.map((group) => group.filter(maySend));
  const outcomes: Outcome[] = [];
  let left = MOST_REQUESTS[context.variety.effect];
  for (let group = queue.shift(); group && left > 0; group = queue.shift()) {
    const choices = group.filter(({ input }) => !isHopeless(input, outcomes));
    const exchange = choices.length > 0 ? await sendChoices(context, choices) : undefined;
    left -= exchange ? measureCost(exchange) : 0;
    if (exchange && (isTaken(exchange) || choices.length === 1)) {
      outcomes.push({ choices, exchange });
    } else {
      queue.unshift(
        ...splitRefused(choices, exchange?.response?.body ?? "").map(({ part }) => part),
      );
    }
  }
  await proveCrashes(context, outcomes);
  return outcomes;
}

/** A refusal costs a server little, and a slow answer as much as several. */
function measureCost(exchange: Exchange): number {
  return Math.max(isTaken(exchange) ? 1 : 0.5, 3 * Math.floor((exchange.durationMs ?? 0) / 1000));
}

/** An input that the server refuses with any value would get each group refused. */
function isHopeless(input: Input, outcomes: readonly Outcome[]): boolean {
  const own = outcomes.filter(({ choices }) => choices.some((one) => one.input === input));
  return own.length > 1 && !own.some(({ exchange }) => isTaken(exchange));
}

async function proveCrashes(context: ProbeContext, outcomes: readonly Outcome[]): Promise<void> {
  const crashes = outcomes.filter(({ exchange }) => isCrash(exchange.response));
  const crashesOn: CrashTrial = async (testCase) => {
    const exchange = await context.send(testCase, { isOnce: true });
    return isCrash(exchange?.response) ? exchange : undefined;
  };
  for (const { choices, exchange } of crashes.slice(0, MOST_CRASHES)) {
    // The object that a value went into may crash the server even without it.
    const crash = { testCase: context.variety.build(choices) ?? context.validCase, exchange };
    const { testCase, additions } = await shrinkCrash(crash, context, crashesOn);
    const inputs = additions.length > 0 ? additions : choices.map(({ input }) => input);
    const innermost = inputs.filter(
      (one) => !inputs.some(({ key }) => key.startsWith(`${one.key}/`)),
    );
    const description = innermost.map(nameInput).join(", ").replace(/\.\d+/g, "[]");
    await proveCrash(context, testCase, { description, inputs });
  }
}

/** A crash counts if the usual request gets none, and it comes again. `server-error` then reports it. */
export async function proveCrash(
  context: ProbeContext,
  testCase: TestCase | undefined,
  variation: Exchange["variation"],
): Promise<void> {
  if (testCase !== undefined && isTaken(await sendChoices(context, []))) {
    await context.send({ ...testCase, name: NAME }, { variation });
  }
}

/** The first choice of each input goes into the first group, the second into the second, and so on. */
export function zipChoices(lists: readonly (readonly Choice[])[]): Choice[][] {
  const length = Math.max(0, ...lists.map((list) => list.length));
  return Array.from({ length }, (_, index) => lists.flatMap((list) => list[index] ?? []));
}

/** Whether, by its name, the values that an input takes depend on another field or on a state. */
export function dependsOnOthers({ name, schema }: Input, { effect }: Variety): boolean {
  const hasMembers = toPlainSchema(toMemberSchema(schema)).enum !== undefined;
  return hasMembers
    ? (effect === "change" && (namesState(name) || namesKind(name))) ||
        (effect !== "read" && namesState(name))
    : namesEndOfRange(name);
}
