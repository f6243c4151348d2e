import { isObject, type JsonObject } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import {
  isScalar,
  readEntities,
  readField,
  readIdentity,
  type Scalar,
} from "../../resources/entities.ts";
import type { Resource } from "../../resources/model.ts";
import { isUnlikely } from "../../resources/requests/fresh-values.ts";
import { toNoun } from "../../resources/words.ts";
import type { Operation } from "../../spec/document.ts";
import type { HttpResponse, ReportedRequest } from "../run-report.ts";
import { type BoundStep, containsAny, holdsAny, type Instance } from "./instance.ts";
import type { Inventory } from "./inventory.ts";
import { listNamedSteps, type PreparedRequest } from "./prepared-request.ts";
import { readAnswer, readHeaderFields } from "./read-answer.ts";

/** A write that the server accepted. */
export interface AcceptedWrite {
  readonly prepared: PreparedRequest;
  readonly testCase: TestCase;
  readonly request: ReportedRequest;
  readonly response: HttpResponse;
}

const MOST_ENTITIES_FROM_ONE_WRITE = 100;

/** Keeps the inventory in step with the writes that the server accepts, wrong ones too. */
export class EffectRecorder {
  /** The operations that have been seen to make what they answer with. */
  private readonly provenMakers = new Set<Operation>();

  constructor(private readonly inventory: Inventory) {}

  /** Gives what the write made, or may have made. */
  record(write: AcceptedWrite): Instance[] {
    const { profile, steps } = write.prepared;
    const { method } = write.testCase;
    const target = steps.at(-1);
    if (target !== undefined && profile.isOnItem && mayMakeItem(write, target)) {
      return [this.addItem(write, target)];
    }
    if (
      target !== undefined &&
      (profile.effect === "change" || method !== profile.operation.method)
    ) {
      this.noteChange(write, target);
    }
    if (method !== profile.operation.method) {
      return [];
    }
    if (profile.makes !== undefined) {
      return this.addMembers(write, profile.makes);
    }
    return profile.effect === "action" ? this.addResultOfAction(write) : [];
  }

  private noteChange({ prepared, testCase, response }: AcceptedWrite, target: BoundStep): void {
    const entry = this.inventory.find(target.instance);
    if (entry === undefined) {
      return;
    }
    const { instance, resource } = entry;
    entry.laterNames.push(...prepared.freshValues);
    const isOnTarget =
      prepared.profile.isOnItem && readKeys(testCase, prepared).join() === target.values.join();
    if (isOnTarget && testCase.method === "DELETE") {
      entry.isRemoved = true;
    }
    if (isOnTarget) {
      instance.wasChanged = true;
    }

    const [entity] = readAnswer(response, resource.noun).entities;
    const isTarget = entity !== undefined && readIdentity(entity) === readIdentity(instance.entity);
    if (isTarget && prepared.profile.isOnItem) {
      instance.entity = { ...instance.entity, ...entity };
    }
  }

  /** The path has the keys. They are new, so the item was absent just before. */
  private addItem(write: AcceptedWrite, target: BoundStep): Instance {
    const { resource } = target;
    const values = readKeys(write.testCase, write.prepared).filter(isScalar);
    const keyFields = Object.fromEntries(resource.keys.map((key, index) => [key, values[index]]));
    const { answer, entities } = readAnswer(write.response, resource.noun);
    const entity = {
      ...readSentFields(write, resource),
      ...readHeaderFields(write.response),
      ...entities[0],
      ...keyFields,
    };
    const instance = {
      ...toInstance(write, entity, answer),
      isMade: true,
      chosenKeys: { resource, values },
    };
    this.inventory.add(instance, resource);
    return instance;
  }

  private addMembers(write: AcceptedWrite, resource: Resource): Instance[] {
    const { answer, entities } = readAnswer(write.response, resource.noun);
    const known =
      entities.length > 1
        ? {}
        : { ...readSentFields(write, resource), ...readHeaderFields(write.response) };
    const answered = entities.length === 0 ? [{}] : entities.slice(0, MOST_ENTITIES_FROM_ONE_WRITE);
    return answered.flatMap((entity) => {
      if (isNamedByRequest(entity, resource, write.prepared)) {
        return [];
      }
      const instance = toInstance(
        write,
        { ...withoutShadowedId(known, entity), ...entity },
        answer,
      );
      instance.wasThereBefore = this.inventory.wasThereBefore(
        instance.entity,
        resource,
        write.prepared.steps,
      );
      if (instance.wasThereBefore) {
        return [instance];
      }
      instance.isMade = this.hasEvidence(write, resource, entity, entities.length);
      // A get-or-create answers with what an earlier request of this run has made.
      const earlier = holdsAny(entity, instance.freshValues)
        ? undefined
        : this.inventory.findTwin(instance, resource);
      if (earlier !== undefined) {
        return [earlier.instance];
      }
      this.inventory.add(instance, resource);
      return [instance];
    });
  }

  /** A POST may be a search or a get-or-create, so its success alone proves nothing. */
  private hasEvidence(
    { prepared, response }: AcceptedWrite,
    resource: Resource,
    entity: JsonObject,
    count: number,
  ): boolean {
    const { profile, steps, freshValues } = prepared;
    if (holdsAny(entity, freshValues.filter(isUnlikely))) {
      this.provenMakers.add(profile.operation);
      return true;
    }
    const isOwnCollection = resource.recipes.some(
      ({ operation, isDirect }) => isDirect && operation === profile.operation,
    );
    const hasOwnParent = steps.some(({ standing }) => standing === "own");
    if (hasOwnParent && resource.parent !== undefined && isOwnCollection) {
      return true;
    }
    // `POST /pots/{id}/watchers` may answer 201 with a user who was there before. `…/lids` makes
    // the lid that it gives.
    const isNamedForIt =
      toNoun(profile.operation.path.split("/").findLast(Boolean) ?? "") === resource.noun;
    const isMaker =
      isOwnCollection || this.provenMakers.has(profile.operation) || (isNamedForIt && hasOwnParent);
    return response.status === 201 && count <= 1 && isMaker;
  }

  /** An action such as a sign-up makes something for which the document has no collection. */
  private addResultOfAction(write: AcceptedWrite): Instance[] {
    const { answer, entities } = readAnswer(write.response, "");
    const [entity] = entities;
    const hasId = entity !== undefined && isScalar(readField(entity, "/id"));
    if (!hasId || !holdsAny(entity, write.prepared.freshValues.filter(isUnlikely))) {
      return [];
    }
    const { path } = write.prepared.profile.operation;
    const resource = {
      id: path,
      noun: "item",
      keys: [],
      parent: undefined,
      recipes: [],
      read: undefined,
      remove: undefined,
    };
    const instance = toInstance(write, entity, answer);
    this.inventory.add(instance, resource);
    return [instance];
  }
}

/** Any PUT may be an upsert, whatever the document says. */
function mayMakeItem({ prepared, testCase, response }: AcceptedWrite, target: BoundStep): boolean {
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
function readKeys({ pathParams }: TestCase, { profile }: PreparedRequest): unknown[] {
  return profile.steps.at(-1)?.parameters.map(({ name }) => pathParams[name]) ?? [];
}

function toInstance(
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
function readSentFields({ testCase }: AcceptedWrite, { noun }: Resource): JsonObject {
  const [sent] = isObject(testCase.body) ? readEntities(testCase.body, noun) : [];
  return { ...testCase.queryParams, ...sent };
}

/**
 * The end of a `Location` header is only a guess at the id, which must not hide the answer's own
 * keys.
 */
function withoutShadowedId(known: JsonObject, entity: JsonObject): JsonObject {
  const { id, ...rest } = known;
  return readField(entity, "/id") === undefined ? known : rest;
}

/** An action may answer with an item that it only touched. */
function isNamedByRequest(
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
