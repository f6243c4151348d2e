import { asList, isContainer, isObject, sameValue } from "../../../data/values.ts";
import { planSafely } from "../../../policy/plan-safely.ts";
import { withBody } from "../../../providers/changes.ts";
import { listOwnFields } from "../../../resources/records.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import { findBorrowedSchema } from "../../../resources/requests/borrowed-schema.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import {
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
import type { RepairSubject } from "./source-guesses.ts";
import { OWN_NAME } from "./source-guesses.ts";
import type { BroadRepair } from "./with-bindings.ts";
import { withBindings } from "./with-bindings.ts";

const MOST_BRANCHES = 4;

function listBodies({ schema, examples }: MediaType, { values }: RunContext): unknown[] {
  const merged = merge(schema);
  const branches = merged.$unions[0]?.map((branch) => conjoin(merged.$whole, branch)) ?? [schema];
  const built = branches.slice(0, MOST_BRANCHES).map((branch) => values.valid(branch, 0));
  return [...examples, ...asList(merged.examples), merged.example, ...built].filter(
    (value) => isContainer(value) && isValid(schema, value),
  );
}

/** Another example, another branch of a union, or another media type. */
export const useOtherBody =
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
export function findWholeBody({ prepared, context }: RepairSubject): Input | undefined {
  const { validCase, operation, isEdited } = prepared.template;
  const media = findMediaType(validCase, operation);
  const input = media && findFieldInput(media.schema, "", context.document);
  const isGiven = Object.hasOwn(givenValues(context.settings, operation), "");
  return input && !isGiven && !isEdited?.(input) && !isObject(validCase.body) ? input : undefined;
}

export const sendRecords =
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
export const sendBareId: BroadRepair = (subject) => {
  const { prepared, context } = subject;
  const { operation } = prepared.profile;
  const input = findWholeBody(subject);
  const described = input && { ...input, description: `${input.description} ${operation.summary}` };
  const reference = described && findReference(described, prepared.profile, context.catalog);
  const source =
    reference && ({ kind: "resource", resource: reference.resource, fields: ["/id"] } as const);
  return input && source && withBindings(prepared.plan, [{ input, source }]);
};

/** A patch that replaces one of the target's own texts. */
export const patchOwnField =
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

export const borrowBody: BroadRepair = ({ prepared: { base, profile, plan }, context }) => {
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
