import { getOrPut } from "../../data/collections.ts";
import type { JsonObject } from "../../data/values.ts";
import { readIdentity, type Scalar } from "../../resources/entities.ts";
import type { Resource } from "../../resources/model.ts";
import type { Operation } from "../../spec/document.ts";
import { type BoundStep, type Instance, withLineage } from "./instance.ts";

/** Something that a request of the run may have made. */
export interface InventoryEntry {
  readonly instance: Instance;
  readonly resource: Resource;
  /** How many entries there were before it. */
  readonly position: number;
  /** Fresh values that later requests sent to it. After a rename, one of them is its key. */
  readonly laterNames: Scalar[];
  /** Later creations that answered with its id, as a server does that creates or updates. */
  readonly laterTwins: InventoryEntry[];
  /** A plugin's own way to remove it. */
  readonly remove?: () => Promise<void> | void;
  isRemoved: boolean;
}

/** A list as it was before the run added to it. */
export interface Survey {
  readonly resource: Resource;
  readonly operation: Operation;
  readonly steps: readonly BoundStep[];
  readonly identities: ReadonlySet<string>;
}

/** What the run has made, and what was there before. */
export class Inventory {
  readonly surveys: Survey[] = [];
  private readonly byInstance = new Map<Instance, InventoryEntry>();
  private readonly byResourceId = new Map<string, InventoryEntry[]>();

  /** In the order in which they were made. */
  get entries(): InventoryEntry[] {
    return [...this.byInstance.values()];
  }

  get size(): number {
    return this.byInstance.size;
  }

  add(instance: Instance, resource: Resource, remove?: InventoryEntry["remove"]): InventoryEntry {
    return getOrPut(this.byInstance, instance, () => {
      const entry = {
        instance,
        resource,
        position: this.size,
        remove,
        laterNames: [],
        laterTwins: [],
        isRemoved: false,
      };
      for (const twin of this.listTwins(instance, resource)) {
        twin.laterTwins.push(entry);
      }
      getOrPut(this.byResourceId, resource.id, () => []).push(entry);
      return entry;
    });
  }

  find(instance: Instance | undefined): InventoryEntry | undefined {
    return instance && this.byInstance.get(instance);
  }

  hasMade(resource: Resource): boolean {
    return this.listEntriesOf(resource).some(({ instance }) => instance.isMade);
  }

  /** Whether the run has removed an instance, or something that it was made from. */
  isSpent(instance: Instance): boolean {
    const sources = withLineage(instance.lineage).map((step) => step.instance);
    return [instance, ...sources]
      .flatMap((one) => this.find(one) ?? [])
      .some((entry) => entry.isRemoved || entry.laterTwins.some(({ isRemoved }) => isRemoved));
  }

  /** The entries that are still there with the same identity, under the same parents. */
  listTwins({ entity, lineage }: Instance, resource: Resource): InventoryEntry[] {
    const identity = readIdentity(entity);
    if (identity === undefined) {
      return [];
    }
    const describeParents = (steps: readonly BoundStep[]): string =>
      steps.map(({ values }) => values).join("/");
    return this.listEntriesOf(resource).filter(
      (entry) =>
        entry.resource === resource &&
        !entry.isRemoved &&
        readIdentity(entry.instance.entity) === identity &&
        describeParents(entry.instance.lineage) === describeParents(lineage),
    );
  }

  private listEntriesOf({ id }: Resource): readonly InventoryEntry[] {
    return this.byResourceId.get(id) ?? [];
  }

  addSurvey(survey: Omit<Survey, "identities">, entities: readonly JsonObject[]): void {
    const identities = new Set(entities.flatMap((entity) => readIdentity(entity) ?? []));
    this.surveys.push({ ...survey, identities });
  }

  /** Whether a list of the resource had this entity before the run wrote anything there. */
  wasThereBefore(entity: JsonObject, resource: Resource, steps: readonly BoundStep[]): boolean {
    const identity = readIdentity(entity);
    const isSamePlace = (survey: Survey): boolean =>
      survey.steps.every((step, index) => String(step.values) === String(steps[index]?.values));
    return this.surveys.some(
      (survey) =>
        survey.resource.id === resource.id &&
        isSamePlace(survey) &&
        survey.identities.has(identity ?? ""),
    );
  }
}
