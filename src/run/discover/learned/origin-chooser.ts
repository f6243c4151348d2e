import { groupBy } from "../../../data/collections.ts";
import { isReadMethod } from "../../../resources/inference/effects.ts";
import type { Resource } from "../../../resources/model.ts";
import { isScalar } from "../../../resources/records.ts";
import { readItemField } from "../../execute/item-fields.ts";
import type { BoundStep, Item } from "../../execute/prepared-request.ts";
import { findCommonest, findOrigin, findOriginOperation, type KeyOrigin } from "./origins.ts";

/**
 * Chooses the origin to save for a step. A list often answers with what the run itself has made a
 * moment before, and is empty when the exported tests read it. So an operation that is known to
 * make the resource takes the list's place.
 */
export class OriginChooser {
  private readonly ownSteps: ReadonlyMap<string, readonly BoundStep[]>;

  constructor(
    steps: readonly BoundStep[],
    private readonly madeItems: readonly Item[],
  ) {
    const made = steps.filter(({ standing, item }) => standing === "own" && item?.kind === "make");
    this.ownSteps = groupBy(made, ({ resource }) => resource.id);
  }

  choose(step: BoundStep, resource: Resource): KeyOrigin | undefined {
    const origin = findOrigin(step, resource);
    if (origin?.kind !== "find") {
      return origin;
    }
    return this.findUsedMaker(resource) ?? this.findUnusedMaker(resource, origin) ?? origin;
  }

  private findUsedMaker(resource: Resource): KeyOrigin | undefined {
    const steps = this.ownSteps.get(resource.id) ?? [];
    return findCommonest(steps.flatMap((step) => findOrigin(step, resource) ?? []));
  }

  /**
   * No path took what it made, so its keys are taken to be in the fields that the list had them in.
   */
  private findUnusedMaker(resource: Resource, { fields }: KeyOrigin): KeyOrigin | undefined {
    for (const item of this.madeItems) {
      const operation = findOriginOperation(item);
      if (
        item.resource.id !== resource.id ||
        operation === undefined ||
        isReadMethod(operation.method)
      ) {
        continue;
      }
      const hasKeys = fields.every(
        (field) => field !== undefined && isScalar(readItemField(item, field)),
      );
      if (hasKeys) {
        return { kind: "make", operation, fields, isDoubtful: false };
      }
    }
    return undefined;
  }
}
