import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { isContainer, sameValue } from "../../../data/values.ts";
import { withBody } from "../../../providers/changes.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import { isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import { type Input, readInput } from "../../../resources/requests/inputs.ts";
import { findReference } from "../../../resources/requests/references.ts";
import { planBindings } from "../../../resources/requests/request-plan.ts";
import { conjoin } from "../../../schema/conjunction.ts";
import { merge } from "../../../schema/merge.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import type { MediaType } from "../../../spec/document.ts";
import { rankMediaTypes } from "../../../spec/media-types.ts";
import type { PreparedRequest, RequestPlan } from "../prepared-request.ts";
import type { ProvisionContext } from "../provision-context.ts";
import { listSourceGuesses } from "./source-guesses.ts";

/** What a repair that does not know the faulty input has to work with. */
interface RepairSubject {
  readonly prepared: PreparedRequest;
  /** Those that the user has given no value. */
  readonly inputs: readonly Input[];
  readonly context: ProvisionContext;
}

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
  const { prepared, context } = subject;
  const bindings = inputs.flatMap((input) => {
    const [source] = listSourceGuesses(input, "", prepared, context);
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

/** A PUT often has to repeat what its target has. */
const repeatTarget: BroadRepair = ({ prepared, inputs }) => {
  const target = prepared.steps.at(-1);
  const entity =
    prepared.profile.isOnItem && prepared.profile.effect === "change"
      ? target?.instance?.entity
      : undefined;
  if (target === undefined || entity === undefined) {
    return undefined;
  }
  const repeated = inputs.filter(
    (input) =>
      input.kind === "field" &&
      pointerSteps(input.key).length === 1 &&
      typeof entity[input.name] === "string" &&
      entity[input.name] !== "",
  );
  return withBindings(
    prepared.plan,
    repeated.map((input) => ({
      input,
      source: { kind: "resource", resource: target.resource, fields: [input.key] },
    })),
  );
};

function listBodies({ schema, examples }: MediaType, { values }: ProvisionContext): unknown[] {
  const merged = merge(schema);
  const branches = merged.$unions[0]?.map((branch) => conjoin(merged.$whole, branch)) ?? [schema];
  const built = branches.slice(0, MOST_BRANCHES).map((branch) => values.valid(branch, 0));
  return [...examples, ...built].filter((value) => isContainer(value) && isValid(schema, value));
}

/** Another example, another branch of a union, or another media type. */
const useOtherBody =
  (rank: number): BroadRepair =>
  ({ prepared, context }) => {
    const { base, profile, plan } = prepared;
    if (prepared.template.isEdited !== undefined) {
      return undefined;
    }
    const bodies = rankMediaTypes(profile.operation.requestBody?.content ?? []).flatMap((media) =>
      listBodies(media, context).map((value) => withBody(base, media, value)),
    );
    const other = bodies.filter(
      ({ body, requestBodyMediaType }) =>
        !sameValue(body, base.body) || requestBodyMediaType !== base.requestBodyMediaType,
    )[rank];
    if (other === undefined) {
      return undefined;
    }
    const parameters = plan.bindings.filter(({ input }) => input.kind === "parameter");
    const fields = planBindings(profile, other, context).filter(
      ({ input }) => input.kind === "field",
    );
    return {
      ...plan,
      bindings: [...parameters, ...fields],
      body: { body: other.body, requestBodyMediaType: other.requestBodyMediaType },
    };
  };

/** What to try when a refusal names no input, or when all that it names has been tried. */
export const BROAD_REPAIRS: readonly BroadRepair[] = [
  addReferences,
  addNames,
  repeatTarget,
  addOptionalFields,
  addQueryParameters,
  useOtherBody(0),
  useOtherBody(1),
  dropFreshValues,
];

export const REPAIRS_FOR_A_MISSING_ITEM: readonly BroadRepair[] = [addReferences];
