import { describeSent } from "../cases/describe-case.ts";
import { type AwkwardCrash, isAwkward, KnownCrashes } from "./awkward/awkward-request.ts";
import { findAwkwardCrashes } from "./awkward/find-crashes.ts";
import type { Check, Observation, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import type { ProbeContext } from "./probe-context.ts";
import { findCrashMessage } from "./support/crash-message.ts";
import {
  describeCasePart,
  describeRoute,
  findCaseRule,
  findValuePointer,
  nameCaseValue,
  nameSchemaPlace,
} from "./support/describe-place.ts";
import { isCrash } from "./support/documented-answer.ts";

const SAYS_NOT_FOUND = /(not|n't) exist|not found/i;
const CRASHES_ON_MISSING_ITEMS = {
  title: "The server crashes on an id that does not exist",
  fewestCauses: 3,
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
    if (isNewCrash) {
      yield groupByMessage(describeCaseCrash(exchange), exchange);
    }
  }

  async *probe(context: ProbeContext): AsyncIterable<ProbeObservation> {
    for await (const crash of findAwkwardCrashes(context, this.knownCrashes)) {
      yield {
        ...groupByMessage(describeAwkwardCrash(crash), crash.exchange),
        exchange: crash.exchange,
      };
    }
  }
}

/**
 * Crashes with the same message are one bug. Where the server hides the cause, the input is all
 * there is to go by.
 */
function groupByMessage(observation: Observation, { request, response }: Exchange): Observation {
  const message = response && findCrashMessage(request, response);
  if (message === undefined) {
    return observation;
  }
  const habits = SAYS_NOT_FOUND.test(message) ? [CRASHES_ON_MISSING_ITEMS] : [];
  return { ...observation, title: `The server crashes with "${message}"`, cause: message, habits };
}

function describeCaseCrash(exchange: Exchange): Observation {
  const { operation, testCase, evidence } = exchange;
  const [rule, part] = [findCaseRule(exchange), describeCasePart(exchange)];
  if (part === undefined) {
    return { title: `${describeRoute(operation)} crashes on its valid request`, rule };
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
  if (keyword === "mediaType") {
    return { ...place, title: "The server crashes on a Content-Type that it does not list" };
  }
  if (keyword === "syntax") {
    return { ...place, title: "The server crashes on a body that cannot be parsed" };
  }
  if (keyword === "security") {
    return { ...place, title: "The server crashes on a missing or bad credential" };
  }
  return {
    ...place,
    title: `The server crashes on bad input for ${nameCaseValue(exchange)}`,
    cause: constraint ? findValuePointer(constraint) : `${operation.name} ${part}`,
    habits: [
      { title: `The server crashes on input ${describeFault(keyword ?? rule)}`, fewestCauses: 3 },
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
    habits: variation.addsOptionalInputs ? [] : [{ title: anywhere, fewestCauses: 2 }],
  };
}
