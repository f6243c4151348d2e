import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { asList, isContainer } from "../../../data/values.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { isScalar } from "../../../resources/records.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import { guessFreshFormat, isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import { type Input, readInput } from "../../../resources/requests/inputs.ts";
import { findReference, isTopField } from "../../../resources/requests/references.ts";
import { listPreconditions } from "../../execute/preconditions.ts";
import type { RequestPlan } from "../../execute/prepared-request.ts";
import {
  borrowBody,
  findWholeBody,
  patchOwnField,
  sendBareId,
  sendRecords,
  useOtherBody,
} from "./body-repairs.ts";
import type { RepairSubject } from "./source-guesses.ts";
import { listSourceGuesses } from "./source-guesses.ts";
import type { BroadRepair } from "./with-bindings.ts";
import { withBindings } from "./with-bindings.ts";

function listAbsent({ prepared, inputs }: RepairSubject): Input[] {
  const { validCase } = prepared.template;
  const hasParent = ({ key }: Input): boolean =>
    isContainer(valueUnder(validCase.body, pointerSteps(key).slice(0, -1)));
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (Array.isArray(value) && value.length === 0);
  return inputs.filter(
    (input) =>
      isEmpty(readInput(validCase, input)) && (input.kind === "parameter" || hasParent(input)),
  );
}

function addGuesses(subject: RepairSubject, inputs: readonly Input[]): RequestPlan | undefined {
  const { prepared } = subject;
  const bindings = inputs.flatMap((input) => {
    const [source] = listSourceGuesses(input, "", subject);
    return source === undefined || source.kind === "unlikely" ? [] : [{ input, source }];
  });
  return withBindings(prepared.plan, bindings);
}

/** Ids are often documented as optional although the server needs them. */
export const addReferences: BroadRepair = (subject) => {
  const { prepared, context } = subject;
  const isReference = (input: Input): boolean => {
    const reference = findReference(input, prepared.profile, context.catalog);
    return reference?.isStrong === true && reference.resource.id !== prepared.profile.makes?.id;
  };
  return addGuesses(subject, listAbsent(subject).filter(isReference));
};

const addNames: BroadRepair = (subject) =>
  addGuesses(
    subject,
    listAbsent(subject).filter(
      (input) => input.kind === "field" && isIdentityInput(input) && !/id$/i.test(input.name),
    ),
  );

/**
 * A switch such as `force` or `cascade` could widen what a request does, so only a refusal that
 * names one sets it.
 */
const addOptionalFields: BroadRepair = (subject) => {
  const isSwitch = ({ schema }: Input): boolean => toPlainSchema(schema).type === "boolean";
  return addGuesses(
    subject,
    listAbsent(subject).filter((input) => input.kind === "field" && !isSwitch(input)),
  );
};

const addQueryParameters: BroadRepair = (subject) => {
  const isQuery = (input: Input): boolean =>
    input.kind === "parameter" && input.parameter.in === "query";
  const isText = ({ schema }: Input): boolean =>
    toPlainSchema(schema).type === "string" && toPlainSchema(schema).format === undefined;
  return addGuesses(
    subject,
    listAbsent(subject).filter((input) => isQuery(input) && isText(input)),
  );
};

/** A fresh name may break a rule that only the document's own example keeps. */
const dropFreshValues: BroadRepair = ({ prepared: { plan } }) => {
  const bindings = plan.bindings.filter(
    ({ input, source }) => source.kind !== "fresh" || isIdentityInput(input),
  );
  return bindings.length < plan.bindings.length ? { ...plan, bindings } : undefined;
};

/** A PUT often has to repeat what its target has, and an action may want one of its values. */
const repeatTarget: BroadRepair = ({ prepared, inputs }) => {
  const target = prepared.steps.at(-1);
  const { isOnItem, effect } = prepared.profile;
  const record = effect === "change" || effect === "search" ? target?.item?.record : undefined;
  if (target === undefined || record === undefined) {
    return undefined;
  }
  const repeated = inputs.filter(
    (input) =>
      input.kind === "field" &&
      isTopField(input) &&
      (isOnItem || (input.required && !isIdentityInput(input))) &&
      typeof record[input.name] === "string" &&
      record[input.name] !== "",
  );
  return withBindings(
    prepared.plan,
    repeated.map((input) => ({
      input,
      source: { kind: "resource", resource: target.resource, fields: [`/${input.name}`] },
    })),
  );
};

/** After a 409, any value may be the one that collides. */
const freshenValues: BroadRepair = (subject) => {
  const { prepared, inputs } = subject;
  const isUnbound = (input: Input): boolean =>
    isScalar(readInput(prepared.template.validCase, input)) &&
    prepared.plan.bindings.every(
      (one) => one.input.key !== input.key || one.source.kind === "fixed",
    );
  const bindings = [...asList(findWholeBody(subject)), ...inputs]
    .filter(isUnbound)
    .flatMap((input): Binding[] => {
      const { type, format = "" } = toPlainSchema(input.schema);
      const ofText = format.startsWith("date") ? "date" : guessFreshFormat(input);
      const fresh = type === "integer" ? "integer" : ofText;
      return fresh ? [{ input, source: { kind: "fresh", format: fresh } }] : [];
    });
  return withBindings(prepared.plan, bindings);
};

/** The name that the run adds by itself may be what the server objects to. */
const dropAddedNames: BroadRepair = ({ prepared: { plan, base } }) => {
  const [first] = plan.bindings.filter(
    ({ input, source }) => source.kind === "fresh" && readInput(base, input) === undefined,
  );
  return first && plan.bindings.length > 1
    ? { ...plan, bindings: plan.bindings.filter((one) => one !== first) }
    : undefined;
};

const sendETag: BroadRepair = ({ prepared, context }) =>
  withBindings(prepared.plan, listPreconditions(prepared, context));

export const REPAIRS_BY_STATUS: Readonly<Record<string, readonly BroadRepair[]>> = {
  409: [freshenValues],
  412: [sendETag],
  428: [sendETag],
};

/** What to try when a refusal names no input, or when all that it names has been tried. */
export const BROAD_REPAIRS: readonly BroadRepair[] = [
  borrowBody,
  patchOwnField(0),
  patchOwnField(1),
  sendRecords(0),
  sendBareId,
  addReferences,
  addNames,
  repeatTarget,
  addOptionalFields,
  addQueryParameters,
  useOtherBody(0),
  useOtherBody(1),
  sendRecords(1),
  dropFreshValues,
  dropAddedNames,
  useOtherBody(0, true),
];

export const REPAIRS_FOR_A_MISSING_ITEM: readonly BroadRepair[] = [addReferences];
