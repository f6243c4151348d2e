import type { JsonObject } from "../../data/values.ts";
import { isScalar, readField, readIdentity } from "../../resources/entities.ts";
import type { Resource } from "../../resources/model.ts";
import { isUnlikely } from "../../resources/requests/fresh-values.ts";
import { toNoun } from "../../resources/words.ts";
import type { Operation } from "../../spec/document.ts";
import {
  type AcceptedWrite,
  isNamedByRequest,
  mayMakeItem,
  readKeys,
  readSentFields,
  toInstance,
  withoutShadowedId,
} from "./accepted-write.ts";
import { type BoundStep, holdsAny, type Instance } from "./instance.ts";
import type { Inventory } from "./inventory.ts";
import { readAnswer, readHeaderFields } from "./read-answer.ts";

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
        : this.inventory.listTwins(instance, resource)[0];
      if (earlier !== undefined) {
        // The request that only found the item may have been answered before the one that made it.
        earlier.instance.isMade ||= instance.isMade && earlier.position >= write.knownBefore;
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
