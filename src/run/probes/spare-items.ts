import { getOrPut } from "../../data/collections.ts";
import { stringifyJson } from "../../data/json.ts";
import type { StepBinder } from "../discover/step-binder.ts";
import type { BoundStep, Item, PreparedRequest } from "../execute/prepared-request.ts";
import { TOP_SCOPE } from "../execute/prepared-request.ts";

/**
 * Lends out items that no other request uses. Most undeclared methods are refused, so one item
 * serves many paths.
 */
export class SpareItems {
  private readonly byPlace = new Map<string, BoundStep[]>();

  constructor(private readonly binder: StepBinder) {}

  /** An item like the last one in the request's path. */
  async take(request: PreparedRequest): Promise<BoundStep | undefined> {
    return (
      this.listSpares(request).pop() ??
      this.binder.makeSibling(request.steps, { ...TOP_SCOPE, asker: request.profile.operation })
    );
  }

  /** Gives up all that it has. */
  takeAll(): Item[] {
    const items = [...this.byPlace.values()].flat().flatMap(({ item }) => item ?? []);
    this.byPlace.clear();
    return items;
  }

  giveBack(request: PreparedRequest, item: BoundStep): void {
    this.listSpares(request).push(item);
  }

  private listSpares({ steps, plan }: PreparedRequest): BoundStep[] {
    const parents = steps.slice(0, -1).map(({ values }) => values);
    return getOrPut(
      this.byPlace,
      stringifyJson([steps.at(-1)?.resource.id, plan.candidate, parents]),
      () => [],
    );
  }
}
