import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { asList, isContainer, isObject, sameValue } from "../../../data/values.ts";
import { planSafely } from "../../../policy/plan-safely.ts";
import { withBody } from "../../../providers/changes.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { isScalar, listOwnFields } from "../../../resources/records.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import { guessFreshFormat, isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import {
  findBorrowedSchema,
  findFieldInput,
  findMediaType,
  type Input,
  readInput,
  toFieldInput,
} from "../../../resources/requests/inputs.ts";
import {
  findRecordReference,
  findReference,
  isChosenKey,
  isTopField,
} from "../../../resources/requests/references.ts";
import { isJsonPatch } from "../../../resources/requests/request-plan.ts";
import { conjoin } from "../../../schema/conjunction.ts";
import { merge } from "../../../schema/merge.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import { givenValues } from "../../../search/given-values.ts";
import type { MediaType } from "../../../spec/document.ts";
import { rankMediaTypes } from "../../../spec/media-types.ts";
import type { RunContext } from "../../execute/context.ts";
import { listPreconditions } from "../../execute/preconditions.ts";
import type { RequestPlan } from "../../execute/prepared-request.ts";
import type { RepairSubject } from "./source-guesses.ts";
import { listSourceGuesses, OWN_NAME } from "./source-guesses.ts";

export type BroadRepair = (subject: RepairSubject) => RequestPlan | undefined;

const MOST_BRANCHES = 4;

/**
 * The plan with these bindings in place of any for the same inputs, or for what lies inside them.
 */
export function withBindings(
  plan: RequestPlan,
  bindings: readonly Binding[],
): RequestPlan | undefined {
  const isReplaced = ({ input }: Binding): boolean =>
    bindings.some(
      (other) =>
        other.input.kind === input.kind && `${input.key}/`.startsWith(`${other.input.key}/`),
    );
  return bindings.length === 0
    ? undefined
    : { ...plan, bindings: [...plan.bindings.filter((one) => !isReplaced(one)), ...bindings] };
}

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

function listBodies({ schema, examples }: MediaType, { values }: RunContext): unknown[] {
  const merged = merge(schema);
  const branches = merged.$unions[0]?.map((branch) => conjoin(merged.$whole, branch)) ?? [schema];
  const built = branches.slice(0, MOST_BRANCHES).map((branch) => values.valid(branch, 0));
  return [...examples, ...asList(merged.examples), merged.example, ...built].filter(
    (value) => isContainer(value) && isValid(schema, value),
  );
}

/** Another example, another branch of a union, or another media type. */
const useOtherBody =
  (rank: number, isAsWritten = false): BroadRepair =>
  ({ prepared, context }) => {
    const { base, profile, plan } = prepared;
    const hasGivenFields = Object.keys(givenValues(context.settings, profile.operation)).some(
      (key) => /^(\/|$)/.test(key),
    );
    if (prepared.template.isEdited !== undefined || hasGivenFields) {
      return undefined;
    }
    const bodies = rankMediaTypes(profile.operation.requestBody?.content ?? []).flatMap((media) =>
      listBodies(media, context).map((value) => withBody(base, media, value)),
    );
    const other = bodies.filter(
      ({ body, requestBodyMediaType }) =>
        isAsWritten ||
        !sameValue(body, base.body) ||
        requestBodyMediaType !== base.requestBodyMediaType,
    )[rank];
    if (other === undefined) {
      return undefined;
    }
    const parameters = plan.bindings.filter(({ input }) => input.kind === "parameter");
    const isKey = ({ input, source }: Binding): boolean =>
      source.kind !== "fresh" ||
      (isTopField(input) && (isChosenKey(input, profile) || OWN_NAME.test(input.name)));
    const fields = planSafely(profile, other, context).filter(
      (binding) => binding.input.kind === "field" && (!isAsWritten || isKey(binding)),
    );
    return {
      ...plan,
      bindings: [...parameters, ...fields],
      body: { body: other.body, requestBodyMediaType: other.requestBodyMediaType },
    };
  };

/** The body as one input, for a list of records or a bare value, which have no fields. */
function findWholeBody({ prepared, context }: RepairSubject): Input | undefined {
  const { validCase, operation, isEdited } = prepared.template;
  const media = findMediaType(validCase, operation);
  const input = media && findFieldInput(media.schema, "", context.document);
  const isGiven = Object.hasOwn(givenValues(context.settings, operation), "");
  return input && !isGiven && !isEdited?.(input) && !isObject(validCase.body) ? input : undefined;
}

const sendRecords =
  (rank: number): BroadRepair =>
  (subject) => {
    const { prepared, inputs, context } = subject;
    const isPresent = (input: Input): boolean =>
      isContainer(readInput(prepared.template.validCase, input));
    const holders = [...asList(findWholeBody(subject)), ...inputs.filter(isPresent)];
    const bindings = holders.flatMap((input): Binding[] => {
      const resource = findRecordReference(input, prepared.profile, context.catalog).filter(
        (one) => one !== prepared.profile.steps.at(-1)?.resource,
      )[rank];
      return resource
        ? [{ input, source: { kind: "resource", resource, fields: [], isWhole: true } }]
        : [];
    });
    return withBindings(prepared.plan, bindings);
  };

/** A bare value may be an id of something that the operation's words name. */
const sendBareId: BroadRepair = (subject) => {
  const { prepared, context } = subject;
  const { operation } = prepared.profile;
  const input = findWholeBody(subject);
  const described = input && { ...input, description: `${input.description} ${operation.summary}` };
  const reference = described && findReference(described, prepared.profile, context.catalog);
  const source =
    reference && ({ kind: "resource", resource: reference.resource, fields: ["/id"] } as const);
  return input && source && withBindings(prepared.plan, [{ input, source }]);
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

/** A patch that replaces one of the target's own texts. */
const patchOwnField =
  (rank: number): BroadRepair =>
  ({ prepared }) => {
    const { base, steps, plan } = prepared;
    const texts = listOwnFields(steps.at(-1)?.item?.record ?? {}).filter(
      ({ pointer, value }) => typeof value === "string" && !/^\/(id|etag|location)$/.test(pointer),
    );
    const field = texts.toSorted(
      (a, b) => Number(ANY_MARK.test(`${b.value}`)) - Number(ANY_MARK.test(`${a.value}`)),
    )[rank];
    if (!isJsonPatch(base) || field === undefined) {
      return undefined;
    }
    const body = [{ op: "replace", path: field.pointer, value: "text" }];
    const value: Binding = {
      input: toFieldInput("/0/value", { type: "string" }),
      source: { kind: "fresh", format: "text" },
    };
    const parameters = plan.bindings.filter(({ input }) => input.kind === "parameter");
    return {
      ...plan,
      bindings: [...parameters, value],
      body: { body, requestBodyMediaType: base.requestBodyMediaType },
    };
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

const borrowBody: BroadRepair = ({ prepared: { base, profile, plan }, context }) => {
  const schema = isObject(base.body)
    ? null
    : findBorrowedSchema(profile.operation, context.document);
  const body = schema && context.values.valid(schema, 0);
  if (!isObject(body)) {
    return undefined;
  }
  const bindings = planSafely(profile, { ...base, body }, context);
  return { ...plan, bindings, body: { body, requestBodyMediaType: base.requestBodyMediaType } };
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
