import { BLAMES_CIRCUMSTANCE, BLAMES_MOMENT, STATES_CONDITION } from "../../policy/field-words.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../resources/plain-schema.ts";
import { isScalar } from "../../resources/records.ts";
import type { Assignment } from "../../resources/requests/inputs.ts";
import { assign, readInput } from "../../resources/requests/inputs.ts";
import { withoutVaryingText } from "../execute/crash-log.ts";
import { isProvedValid } from "../probes/bench/field-values.ts";
import { mentions } from "../probes/bench/write-many.ts";
import type { Choice, Edge } from "../probes/variety/edges.ts";
import { describeAnswerTo, nameInput, placeAt } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import type { ProbeContext } from "./probe-context.ts";
import {
  dependsOnOthers,
  isTaken,
  sendChoices,
  sendGroups,
  zipChoices,
} from "./variety/send-choices.ts";

const REFUSES_VALUE = [400, 422];
const MOST_SUSPECTS = 3;
const MOST_OTHER_TRIES = 4;
const NO_MEMBER = "qzvkwjyhb";

const refusesValue = (exchange: Exchange | undefined): exchange is Exchange =>
  REFUSES_VALUE.includes(exchange?.response?.status ?? 0);

/** Finds a value at a bound, or a member of an `enum`, that is refused while its neighbour is taken. */
export class TooStrictCheck implements Check {
  readonly id = "too-strict";

  async *probe(context: ProbeContext): AsyncIterable<ProbeObservation> {
    const { variety, operation } = context;
    const inputs = variety.listInputs().filter((input) => !dependsOnOthers(input, variety));
    const edges = inputs.map((input) => variety.listEdges(input));
    const outcomes = await sendGroups(context, zipChoices(edges));
    const count = ({ input, edge }: Choice, isJudged: boolean): void =>
      context.count("value", `${operation.name} ${input.key} ${edge?.description}`, isJudged);
    const taken = outcomes.flatMap(({ choices, exchange }) => (isTaken(exchange) ? choices : []));
    const refusals = outcomes.filter(({ exchange }) => refusesValue(exchange));
    const refused = refusals.flatMap(({ choices }) => choices);
    for (const choice of edges.flat()) {
      count(choice, taken.includes(choice));
    }
    const suspects = refusals.flatMap(({ choices: [choice], exchange }) =>
      choice && !blamesOthers(choice, exchange, context) ? [choice] : [],
    );
    for (const choice of suspects.slice(0, MOST_SUSPECTS)) {
      const neighbour = findNeighbour(choice, taken, refused);
      const exchange = neighbour && (await confirm(choice, neighbour, context));
      if (exchange && choice.edge) {
        count(choice, true);
        yield describe(choice, choice.edge, exchange);
      }
    }
  }
}

function blamesOthers(
  { input, value }: Choice,
  { response }: Exchange,
  { variety }: ProbeContext,
): boolean {
  const refusal = response?.body ?? "";
  // A validator may quote the whole request, or list all the members that it takes.
  const quotesBody = /"(input|body|instance)"\s*:\s*\{/.test(refusal);
  const others = variety.listInputs().filter(({ key }) => !`${input.key}/`.startsWith(`${key}/`));
  const members = toPlainSchema(toMemberSchema(input.schema)).enum ?? [value];
  const words = members.reduce<string>((text, one) => text.replaceAll(String(one), ""), refusal);
  return (
    BLAMES_CIRCUMSTANCE.test(words) ||
    STATES_CONDITION.test(input.description) ||
    (!quotesBody && others.some(({ name }) => name !== input.name && mentions(words, name)))
  );
}

/** Where most members are refused, another field is likely to choose among them. */
function findNeighbour(
  { input, edge }: Choice,
  taken: readonly Choice[],
  refused: readonly Choice[],
): Assignment | undefined {
  if (edge?.rule !== "enum") {
    return isProvedValid(input.schema, edge?.neighbour)
      ? { input, value: edge?.neighbour }
      : undefined;
  }
  const [good = [], bad = []] = [taken, refused].map((all) =>
    all.filter((one) => one.input === input),
  );
  return good.length >= bad.length ? good[0] : undefined;
}

/** Gives the refusal, if it comes again and no other values make it go away. */
async function confirm(
  choice: Choice,
  neighbour: Assignment,
  context: ProbeContext,
): Promise<Exchange | undefined> {
  const isControlTaken = isTaken(await sendChoices(context, [neighbour]));
  const refusal = isControlTaken ? await sendChoices(context, [choice]) : undefined;
  if (!refusesValue(refusal)) {
    return undefined;
  }
  const { variety } = context;
  const others = variety
    .listInputs()
    .filter(({ key }) => !`${choice.input.key}/`.startsWith(`${key}/`));
  const filling = others
    .filter((input) => readInput(context.validCase, input) === undefined)
    .flatMap((input) =>
      variety
        .listOrdinary(input)
        .filter(({ value }) => isScalar(value))
        .slice(0, 1),
    );
  const alternatives = zipChoices(others.map((input) => variety.listEdges(input))).slice(
    0,
    MOST_OTHER_TRIES,
  );
  for (const company of [filling, ...alternatives].filter(({ length }) => length > 0)) {
    if (isTaken(await sendChoices(context, [...company, choice]))) {
      return undefined;
    }
  }
  if (choice.edge?.rule !== "enum" || (await isTakenForNoMember(choice, refusal, context))) {
    return refusal;
  }
  // A change may be refused for what the item holds, and a member for a field that the request lacks.
  const isExplored =
    variety.effect !== "change" &&
    (variety.effect === "read" || blamesOnlyValue(choice, refusal)) &&
    isTaken(await sendChoices(context, [...filling, neighbour]));
  return isExplored ? refusal : undefined;
}

function blamesOnlyValue({ input }: Choice, { response }: Exchange): boolean {
  const refusal = response?.body ?? "";
  return mentions(refusal, input.name) && !BLAMES_MOMENT.test(refusal);
}

/** Whether the server refuses the member in the very words that it has for any other text. */
async function isTakenForNoMember(
  { input, value }: Choice,
  { response }: Exchange,
  context: ProbeContext,
): Promise<boolean> {
  const holder = context.variety.build([{ input, value }]) ?? context.validCase;
  const testCase = assign(holder, [{ input, value: wrapForSchema(NO_MEMBER, input.schema) }]);
  const other = await context.send(
    { ...testCase, name: "Request with no member of an enum" },
    { isOnce: true, isWrong: true },
  );
  const toWords = (body = "", sent: unknown): string =>
    withoutVaryingText(body.replaceAll(String(sent), "").replaceAll(String(value), ""));
  return (
    other?.response?.status === response?.status &&
    toWords(other?.response?.body, NO_MEMBER) === toWords(response?.body, value)
  );
}

function describe(
  { input }: Choice,
  { rule, description }: Edge,
  exchange: Exchange,
): ProbeObservation {
  const name = nameInput(input);
  const [reason, neighbour] =
    rule === "enum"
      ? ["is in its enum", "Another member"]
      : [`its ${rule} allows`, "The next value inside that bound"];
  return {
    title: `The server refuses ${description} for ${name}, which ${reason}`,
    rule,
    ...placeAt(input, exchange.operation),
    detail: `${describeAnswerTo(exchange)}, twice. ${neighbour} was accepted in between.`,
    exchange,
  };
}
