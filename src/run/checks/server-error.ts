import { stringifyJson } from "../../data/json.ts";
import { isContainer } from "../../data/values.ts";
import { describeRoute } from "../../model/test-case.ts";
import { toMemberSchema } from "../../resources/plain-schema.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import { describeInput, findMediaType, readInput } from "../../resources/requests/inputs.ts";
import { describeSent } from "../cases/describe-case.ts";
import type { Culprit } from "../findings/shrink.ts";
import { type AwkwardCrash, isAwkward, KnownCrashes } from "./awkward/awkward-request.ts";
import { findAwkwardCrashes } from "./awkward/find-crashes.ts";
import type { Check, Counterexample, Observation, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import type { ProbeContext } from "./probe-context.ts";
import { findCrashMessage } from "./support/crash-message.ts";
import {
  describeCasePart,
  findCaseRule,
  findValuePointer,
  nameCaseValue,
  nameSchemaPlace,
} from "./support/describe-place.ts";
import { isCrash } from "./support/documented-answer.ts";
import { describeVariedCrash } from "./variety/varied-crash.ts";

const SAYS_NOT_FOUND = /(not|n't) exist|not found/i;
const CRASHES_ON_MISSING_ITEMS = {
  title: "The server crashes on an id that does not exist",
  fewestCauses: 3,
};

/** One handler for all errors turns each kind of bad input into a crash, and is one thing to mend. */
const CRASHES_ON_BAD_INPUT = {
  title: "The server crashes on bad input, where it should refuse it",
  fewestCauses: 4,
};

/** Groups the cases that got a 5xx, and sends awkward but valid requests in search of more. */
export class ServerErrorCheck implements Check {
  readonly id = "server-error";
  readonly category = "crash";
  private readonly knownCrashes = new KnownCrashes();

  *inspect(exchange: Exchange): Iterable<Observation> {
    const { kind, judgement, request, operation, response, testCase } = exchange;
    // Awkward requests and undeclared methods are reported by the checks that send them, and valid
    // requests as cases.
    const isChangedProbe = kind === "probe" && testCase.rule !== null;
    const isOtherProbe =
      isChangedProbe && request.method === operation.method && !isAwkward(testCase);
    const isNewCrash = judgement?.cause === "server-error" || (isOtherProbe && isCrash(response));
    if (exchange.variation && isCrash(response)) {
      yield groupByMessage(describeVariedCrash(exchange, exchange.variation), exchange);
    } else if (isNewCrash) {
      const { culprit } = exchange;
      const observation = describeCaseCrash(exchange);
      yield groupByMessage(
        culprit ? blameCulprit(observation, culprit) : observation,
        culprit?.exchange ?? exchange,
      );
    }
  }

  findCounterexample({ judgement, evidence }: Exchange): Counterexample | undefined {
    const constraint = judgement?.cause === "confirmed" ? evidence?.constraints[0] : undefined;
    return constraint?.schema && { cause: constraint.pointer, habits: [CRASHES_ON_BAD_INPUT] };
  }

  async *probe(context: ProbeContext): AsyncIterable<ProbeObservation> {
    for await (const crash of findAwkwardCrashes(context, this.knownCrashes)) {
      const { culprit, exchange } = crash;
      const observation = describeAwkwardCrash(crash);
      const blamed = culprit ? blameCulprit(observation, culprit) : observation;
      yield { ...groupByMessage(blamed, culprit?.exchange ?? exchange), exchange };
    }
  }
}

/**
 * Crashes with the same message are one bug. Where the server hides the cause, the input is all
 * there is to go by.
 */
function groupByMessage(observation: Observation, exchange: Exchange): Observation {
  const { request, response, operation } = exchange;
  if (exchange.bringsServerDown) {
    const title = `${describeRoute(operation)} brings the server down`;
    return { ...observation, title, cause: title, habits: [], isFatal: true };
  }
  const message = response && findCrashMessage(request, response);
  if (message === undefined) {
    return observation;
  }
  const { cause, quote } = message;
  // One kind of awkward value may trip many parts of a server, each in its own words.
  const ofValue = isAwkward(exchange.testCase) ? (observation.habits ?? []) : [];
  const habits = SAYS_NOT_FOUND.test(cause)
    ? [CRASHES_ON_MISSING_ITEMS]
    : ofValue.map((habit) => ({ ...habit, fewestCauses: 3 }));
  return { ...observation, title: `The server crashes with "${quote}"`, cause, habits };
}

/** The place stays the case's own, so that a file of accepted findings still covers it. */
function blameCulprit(
  observation: Observation,
  { additions, exchange }: Pick<Culprit, "additions" | "exchange">,
): Observation {
  const isInnermost = (input: Input): boolean =>
    !additions.some(({ key }) => key.startsWith(`${input.key}/`));
  const [outermost, innermost] = [additions[0], additions.filter(isInnermost)];
  const names = innermost.map(({ key }) =>
    key.replace(/^\//, "").replace(/\/\d+/g, "[]").replaceAll("/", "."),
  );
  const pointer =
    outermost?.kind === "parameter" ? outermost.parameter.pointer : outermost?.schema.$pointer;
  const shown = additions.filter(
    (input) => !additions.some(({ key }) => input.key.startsWith(`${key}/`)),
  );
  const sent = shown.map(
    (input) =>
      `${describeInput(input)} = ${stringifyJson(readInput(exchange.testCase, input)).slice(0, 200)}`,
  );
  return {
    ...observation,
    title: `The server crashes on a valid request that has ${names.slice(0, 3).join(", ")}`,
    cause: `valid with ${names} at ${pointer ?? exchange.operation.name}`,
    pointer,
    detail: `Sent ${sent.join(", ")}. The request is valid.`,
    habits: [],
    example: exchange,
    isRuleInnocent: true,
  };
}

function describeCaseCrash(exchange: Exchange): Observation {
  const { operation, testCase, evidence } = exchange;
  const [rule, part] = [findCaseRule(exchange), describeCasePart(exchange)];
  if (part === undefined) {
    return describeValidCrash(exchange, rule);
  }

  const constraint = evidence?.constraints[0];
  const sent = describeSent(testCase, evidence);
  const place = {
    rule,
    part,
    pointer: constraint?.pointer,
    detail: sent === null ? testCase.name : `Sent ${sent}`,
  };
  const keyword = constraint?.keyword;
  const habits = [CRASHES_ON_BAD_INPUT];
  if (keyword === "mediaType") {
    return {
      ...place,
      habits,
      title: "The server crashes on a Content-Type that it does not list",
    };
  }
  if (keyword === "syntax") {
    return { ...place, habits, title: "The server crashes on a body that cannot be parsed" };
  }
  if (keyword === "security") {
    return { ...place, title: "The server crashes on a missing or bad credential" };
  }
  return {
    ...place,
    title: `The server crashes on bad input for ${nameCaseValue(exchange)}`,
    cause: constraint ? findValuePointer(constraint) : `${operation.name} ${part}`,
    habits: [
      ...habits,
      { title: `The server crashes on input ${describeFault(keyword ?? rule)}`, fewestCauses: 3 },
    ],
  };
}

/** Operations that crash on the same body of one schema most likely share the code that reads it. */
function describeValidCrash({ operation, testCase }: Exchange, rule: string): Observation {
  const title = `${describeRoute(operation)} crashes on its valid request`;
  const schema = findMediaType(testCase, operation)?.schema;
  const member = schema && toMemberSchema(schema);
  const name = member?.$pointer && nameSchemaPlace(member.$pointer);
  const onPath = {
    title: `${operation.path} crashes on the valid requests of several methods`,
    fewestCauses: 2,
  };
  if (!name || !isContainer(testCase.body)) {
    return { title, rule, habits: [onPath] };
  }
  const body = member === schema ? name : `list of ${name}`;
  return {
    title,
    rule,
    habits: [
      {
        title: `The server crashes on a ${operation.method} with a valid ${body}`,
        fewestCauses: 2,
      },
      onPath,
    ],
  };
}

function describeFault(keyword: string): string {
  if (keyword === "type") {
    return "of the wrong type";
  }
  return keyword === "required" ? "that lacks something required" : `that breaks ${keyword}`;
}

/**
 * Its place is the whole operation, since not every run narrows the same crashes down to an input.
 */
function describeAwkwardCrash({ variation, inputs, exchange }: AwkwardCrash): Observation {
  const { rule, description } = variation;
  const anywhere = `The server crashes on ${description}`;
  const habit = {
    title: `The server crashes on ${variation.family ?? description}`,
    fewestCauses: 2,
  };
  const [input] = inputs;
  if (input === undefined) {
    return { title: anywhere, rule };
  }
  const part = inputs.length === 1 ? input.label : "several inputs";
  const name = inputs.length === 1 ? nameSchemaPlace(input.pointer) : undefined;
  return {
    title: name
      ? `${anywhere} for ${name}`
      : `${describeRoute(exchange.operation)} crashes on ${description} for ${part}`,
    cause: inputs.length === 1 ? input.pointer : `${exchange.operation.name} ${rule}`,
    rule,
    pointer: input.pointer,
    detail: `Sent ${description} for ${inputs.length > 3 ? `${inputs.length} inputs` : inputs.map(({ label }) => label).join(", ")}. The request is valid.`,
    // Two optional fields that crash have nothing in common but that no one had tried them.
    habits: variation.addsOptionalInputs ? [] : [habit],
  };
}
