import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { describeRoute } from "../../model/test-case.ts";
import { isParameter } from "../../proof/element.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { shortId } from "../../rules/rule-ids.ts";
import type { Constraint } from "../../schema/constraints.ts";
import { describeConstraint, describeSent } from "../cases/describe-case.ts";
import type { Check, Counterexample, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import {
  describeCasePart,
  findCaseRule,
  findValuePointer,
  nameCaseValue,
} from "./support/describe-place.ts";
import { listFieldHabits, listInputHabits } from "./support/input-habits.ts";
import { seemsPublic } from "./support/public-operations.ts";
import { UncheckedParts } from "./support/unchecked-parts.ts";

const NO_CREDENTIAL_RULE = "AllSecurityMissedAuthValidationRule";

/** Groups the invalid requests that the server took, by the constraint that it forgot. */
export class AcceptedInvalidCheck implements Check {
  readonly id = "accepted-invalid";
  readonly category = "accepted-input";
  private readonly unchecked = new UncheckedParts();

  *inspect(exchange: Exchange): Iterable<Observation> {
    if (exchange.judgement?.cause !== "accepted") {
      return;
    }
    const sent = describeSent(exchange.testCase, exchange.evidence);
    const observation = describeCase(exchange);
    const findHolder = this.unchecked.noteAccepted(exchange, observation.cause);
    yield {
      ...observation,
      settle: () => ({ explainedBy: findHolder() ?? observation.explainedBy }),
      detail: sent === null ? exchange.testCase.name : `Sent ${sent}`,
    };
  }

  findCounterexample(exchange: Exchange): Counterexample | undefined {
    // A server that reads a bad id as 0 answers 404 too, so that is no sign that it checked the id.
    const wasChecked =
      exchange.judgement?.cause === "confirmed" && exchange.response?.status !== 404;
    if (!wasChecked) {
      return undefined;
    }
    this.unchecked.noteRefused(exchange);
    const constraint = exchange.evidence?.constraints[0];
    // Nearly every case comes here, so the usual kind is spared its title.
    if (constraint?.schema !== undefined) {
      return { cause: findCause(constraint), habits: listInputHabits(exchange, constraint) };
    }
    const { title, cause = title, habits = [] } = describeCase(exchange);
    return { cause, habits };
  }
}

function describeCase(exchange: Exchange): Observation {
  const place = { rule: findCaseRule(exchange), part: describeCasePart(exchange) };
  const constraint = exchange.evidence?.constraints[0];
  if (constraint === undefined) {
    const title = `${describeRoute(exchange.operation)} accepts the case "${exchange.testCase.name}"`;
    return {
      ...place,
      title,
      habits: [{ title: `The server accepts the cases of ${place.rule}`, fewestCauses: 3 }],
    };
  }
  const { keyword, pointer } = constraint;
  if (keyword === "security") {
    return { ...place, pointer, ...describeCredentialCase(exchange, pointer) };
  }
  if (keyword === "mediaType") {
    return { ...place, pointer, title: "The server ignores Content-Type" };
  }
  if (keyword === "syntax") {
    return { ...place, pointer, title: "The server accepts a body that cannot be parsed" };
  }
  const title = buildTitle(exchange, constraint);
  const observation = {
    ...place,
    pointer,
    title,
    cause: findCause(constraint),
    habits: [...listInputHabits(exchange, constraint), ...listFieldHabits(exchange, constraint)],
  };
  // Many servers cannot tell a null from a missing property, so requiring the property mends both.
  return keyword !== "required" && isAboutNull(exchange)
    ? { ...observation, explainedBy: describeMissing(constraint) }
    : observation;
}

function findCause(constraint: Constraint): string {
  return constraint.keyword === "required" ? describeMissing(constraint) : constraint.pointer;
}

const describeMissing = (constraint: Constraint): string =>
  `missing ${findValuePointer(constraint)}`;

function isAboutNull({ evidence, testCase }: Exchange): boolean {
  const { element, place = "" } = evidence ?? {};
  if (element === undefined || isParameter(element) || place === "") {
    return false;
  }
  return valueUnder(testCase.body, pointerSteps(place)) === null;
}

function buildTitle(exchange: Exchange, constraint: Constraint): string {
  const name = nameCaseValue(exchange);
  if (constraint.keyword === "required") {
    return `The server does not require ${name === "request body" ? "the request body" : name}`;
  }
  if (isAboutNull(exchange)) {
    return `The server accepts null for ${name}`;
  }
  return `The server does not enforce ${describeConstraint(constraint).text} for ${name}`;
}

/**
 * An open write is another matter than an open read, even where one `security` entry covers both.
 */
function describeCredentialCase({ operation, testCase }: Exchange, pointer: string): Observation {
  const actions = ["GET", "HEAD", "OPTIONS"].includes(operation.method) ? "reads" : "write methods";
  const rule = shortId(testCase.rule ?? "");
  const openCause = `open ${actions} ${pointer}`;
  if (seemsPublic(operation) && isReadMethod(operation.method)) {
    const title = `${describeRoute(operation)} answers anybody, though the document demands a credential`;
    const habits = [
      {
        title:
          "Health checks and the like answer anybody, though the document demands a credential",
        fewestCauses: 2,
      },
    ];
    return { title, habits, category: "document" };
  }
  if (rule === NO_CREDENTIAL_RULE) {
    const title = `The server allows ${actions} without a credential`;
    return {
      title,
      cause: openCause,
      category: "access-control",
      habits: [{ title, fewestCauses: 3 }],
    };
  }
  const isAboutScopes = testCase.expectedStatusCode === 403;
  return {
    title: isAboutScopes
      ? "The server accepts a token that lacks a scope"
      : describeBadCredential(rule, testCase.name),
    category: "access-control",
    // An operation that asks for no credential takes a bad one too.
    explainedBy: openCause,
  };
}

function describeBadCredential(rule: string, caseName: string): string {
  if (rule.startsWith("InvalidSecurityValues")) {
    return "The server accepts an invalid credential";
  }
  if (rule.startsWith("MissingSecurityValues")) {
    return "The server accepts a request with a part of its credentials";
  }
  return `The server accepts a bad credential: ${caseName}`;
}
