import { findIn, lazy } from "../../data/collections.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { isContainer, isObject, sameValue } from "../../data/values.ts";
import { encodeRequest } from "../../http/encoder.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Evidence } from "../../proof/ledger.ts";
import type { Fault } from "../../schema/validation/fault.ts";
import { validate } from "../../schema/validation/validate.ts";
import type { Operation } from "../../spec/document.ts";
import type { Schema } from "../../spec/schema.ts";
import {
  type Assignment,
  assign,
  findMediaType,
  type Input,
  readInput,
  withValueAt,
} from "./inputs.ts";

/** A case as generation or a saved suite has it. */
export interface WrittenCase {
  readonly testCase: TestCase;
  readonly evidence: Evidence | undefined;
  /**
   * The case as it is generated today, or the valid request if it is the user's own. A user's edits
   * differ from it.
   */
  readonly generated: TestCase;
}

export interface CaseToRebase extends WrittenCase {
  readonly operation: Operation;
  /** The generated valid request, without the assignments. */
  readonly validCase: TestCase;
}

/** Whether the user wrote another value for an input into a saved case. */
export function isEdited({ testCase, generated }: WrittenCase, input: Input): boolean {
  return (
    testCase !== generated && !sameValue(readInput(testCase, input), readInput(generated, input))
  );
}

/**
 * Gives a case the real values of its valid request. The place that it breaks and the user's edits
 * stay as they are, and the case has the same faults as before.
 */
export function rebaseCase(subject: CaseToRebase, assignments: readonly Assignment[]): TestCase {
  const { testCase, evidence } = subject;
  const parameters = assignments.filter(
    ({ input }) =>
      input.kind === "parameter" &&
      input.parameter !== evidence?.element &&
      !isEdited(subject, input),
  );
  const fields = assignments.filter(({ input }) => input.kind === "field");
  const rebased = assign(testCase, parameters);
  return fields.length === 0 ? rebased : { ...rebased, body: rebaseBody(subject, fields) };
}

function rebaseBody(subject: CaseToRebase, fields: readonly Assignment[]): unknown {
  const { operation, testCase, evidence, generated, validCase } = subject;
  const accepted = assign(validCase, fields);
  const isAsGenerated = testCase === generated || sameValue(testCase.body, generated.body);
  const breaksBody = evidence?.element !== undefined && evidence.element === operation.requestBody;
  if (isAsGenerated && evidence?.constraints[0]?.keyword === "mediaType") {
    return encodeRequest(accepted, operation).body;
  }
  if (!isContainer(testCase.body)) {
    return testCase.body;
  }
  if (!breaksBody && isAsGenerated && sameValue(testCase.body, validCase.body)) {
    return accepted.body;
  }

  const place = breaksBody ? evidence.place : undefined;
  const open = fields.filter(
    ({ input }) =>
      !isEdited(subject, input) && input.key !== place && !place?.startsWith(`${input.key}/`),
  );
  const present = open.filter(({ input }) => readInput(testCase, input) !== undefined);
  // A field of the valid request that the case lacks belongs to another branch of a union.
  const presentOrAdded = open.filter(
    (field) => present.includes(field) || readInput(validCase, field.input) === undefined,
  );
  const mayTransplant =
    isAsGenerated && place && testCase.requestBodyMediaType === validCase.requestBodyMediaType;
  const schema = findMediaType(testCase, operation)?.schema;
  if (schema === undefined) {
    return assign(testCase, present).body;
  }
  function* listCandidates(): Iterable<unknown> {
    if (mayTransplant) {
      yield transplant(testCase.body, pointerSteps(place), accepted.body);
    }
    yield assign(testCase, presentOrAdded).body;
    yield assign(testCase, present).body;
  }
  const keepsFaults = compareFaults(schema, testCase.body, accepted.body);
  return findIn(listCandidates(), keepsFaults) ?? assignWhatFits(testCase, present, keepsFaults);
}

/**
 * The accepted body with the case's value at the broken place, and with whatever it lacks on the
 * way there.
 */
function transplant(wrong: unknown, place: readonly string[], accepted: unknown): unknown {
  const isAlike = (steps: readonly string[]): boolean => {
    const [ours, theirs] = [valueUnder(wrong, steps), valueUnder(accepted, steps)];
    return (
      isContainer(ours) && isContainer(theirs) && Array.isArray(ours) === Array.isArray(theirs)
    );
  };
  const firstUnlike = place.findIndex((_, length) => !isAlike(place.slice(0, length)));
  const steps = firstUnlike < 0 ? place : place.slice(0, firstUnlike);
  // Beside members that the accepted body lacks, the value may be wrong for another branch.
  const hasOtherMembers = steps.some((step, length) => {
    const [ours, theirs] = [wrong, accepted].map((body) =>
      valueUnder(body, steps.slice(0, length)),
    );
    return (
      isObject(ours) &&
      isObject(theirs) &&
      Object.keys(ours).some((key) => key !== step && !Object.hasOwn(theirs, key))
    );
  });
  return steps.length === 0 || hasOtherMembers
    ? undefined
    : withValueAt(accepted, steps, valueUnder(wrong, steps));
}

function assignWhatFits(
  testCase: TestCase,
  fields: readonly Assignment[],
  fits: (body: unknown) => boolean,
): unknown {
  let current = testCase;
  for (const field of fields) {
    const next = assign(current, [field]);
    if (fits(next.body)) {
      current = next;
    }
  }
  return current.body;
}

/**
 * A real value may break the schema although the server takes it. Such a fault is not the case's.
 */
function compareFaults(
  schema: Schema,
  original: unknown,
  accepted: unknown,
): (body: unknown) => boolean {
  const wanted = describeFaults(validate(schema, original));
  const findTolerated = lazy(() => new Set(describeFaults(validate(schema, accepted))));
  return (body) => {
    if (body === undefined) {
      return false;
    }
    const found = describeFaults(validate(schema, body));
    return (
      wanted.every((fault) => found.includes(fault)) &&
      found.every((fault) => wanted.includes(fault) || findTolerated().has(fault))
    );
  };
}

/**
 * A union's fault is told by its nearest branch too, since the union alone would hide a second
 * fault.
 */
export function describeFaults(faults: readonly Fault[]): string[] {
  return faults.flatMap(({ keyword, path, certainty, branches = [] }) => {
    const [nearest = []] = branches.map(describeFaults).sort((a, b) => a.length - b.length);
    return [`${keyword} ${path} ${certainty}`, ...nearest];
  });
}
