import { isObject, type JsonObject } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { readEntities, readField, readIdentity, type Scalar } from "../../resources/entities.ts";
import type { Resource } from "../../resources/model.ts";
import { isUnlikely } from "../../resources/requests/fresh-values.ts";
import type { HttpResponse, ReportedRequest } from "../report/run-report.ts";
import { type BoundStep, containsAny, type Instance } from "./instance.ts";
import { listNamedSteps, type PreparedRequest } from "./prepared-request.ts";

/** A write that the server accepted. */
export interface AcceptedWrite {
  readonly prepared: PreparedRequest;
  readonly testCase: TestCase;
  readonly request: ReportedRequest;
  readonly response: HttpResponse;
  /** The size of the inventory when the request was sent. */
  readonly knownBefore: number;
}

/** Any PUT may be an upsert, whatever the document says. */
export function mayMakeItem(
  { prepared, testCase, response }: AcceptedWrite,
  target: BoundStep,
): boolean {
  if (testCase.method !== "PUT" && testCase.method !== "POST") {
    return false;
  }
  if (target.standing === "given") {
    return false;
  }
  const isNewKey =
    prepared.profile.effect === "create-item" ||
    (target.standing === "unlikely" && testCase.method === "PUT");
  const isAsPrepared = readKeys(testCase, prepared).join() === target.values.join();
  return isAsPrepared ? isNewKey : response.status === 201;
}

/**
 * The keys of the last step, as the request had them. A wrong request may have other ones than its
 * valid request.
 */
export function readKeys({ pathParams }: TestCase, { profile }: PreparedRequest): unknown[] {
  return profile.steps.at(-1)?.parameters.map(({ name }) => pathParams[name]) ?? [];
}

export function toInstance(
  { prepared, request }: AcceptedWrite,
  entity: JsonObject,
  answer: unknown,
): Instance {
  const origin = { operation: prepared.profile.operation, request, kind: "make" } as const;
  const lineage = listNamedSteps(prepared).filter(
    (step) => step.instance !== undefined || step !== findNewKeyStep(prepared),
  );
  return {
    entity,
    answer,
    isMade: false,
    origin,
    lineage,
    freshValues: prepared.freshValues.filter(isUnlikely),
  };
}

const findNewKeyStep = ({ profile, steps }: PreparedRequest): BoundStep | undefined =>
  profile.isOnItem ? steps.at(-1) : undefined;

/** An answer may be empty, and then the name that was sent is the only key there is. */
export function readSentFields({ testCase }: AcceptedWrite, { noun }: Resource): JsonObject {
  const [sent] = isObject(testCase.body) ? readEntities(testCase.body, noun) : [];
  return { ...testCase.queryParams, ...sent };
}

/**
 * The end of a `Location` header is only a guess at the id, which must not hide the answer's own
 * keys.
 */
export function withoutShadowedId(known: JsonObject, entity: JsonObject): JsonObject {
  const { id, ...rest } = known;
  return readField(entity, "/id") === undefined ? known : rest;
}

/** An action may answer with an item that it only touched. */
export function isNamedByRequest(
  entity: JsonObject,
  resource: Resource,
  prepared: PreparedRequest,
): boolean {
  const isNew = (values: readonly Scalar[]): boolean =>
    Object.values(entity).some((field) => containsAny(field, values));
  if (isNew(prepared.freshValues.filter(isUnlikely))) {
    return false;
  }
  return listNamedSteps(prepared).some(
    (step) =>
      step.resource.noun === resource.noun &&
      step.instance !== undefined &&
      isSameIdentity(step.instance, entity),
  );
}

const isSameIdentity = (instance: Instance, entity: JsonObject): boolean =>
  readIdentity(entity) !== undefined && readIdentity(entity) === readIdentity(instance.entity);
