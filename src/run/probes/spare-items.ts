import { getOrPut } from "../../data/collections.ts";
import { stringifyJson } from "../../data/json.ts";
import { type BoundStep, withLineage } from "../provision/instance.ts";
import type { PreparedRequest } from "../provision/prepared-request.ts";
import type { StepBinder } from "../provision/step-binder.ts";

/**
 * Lends out items that no other request uses. Most undeclared methods are refused, so one item
 * serves many paths.
 */
export class SpareItems {
  private readonly byPlace = new Map<string, BoundStep[]>();

  constructor(private readonly binder: StepBinder) {}

  /** An item like the last one in the request's path. */
  async take(request: PreparedRequest): Promise<BoundStep | undefined> {
    const step = request.profile.steps.at(-1);
    const spare = this.listSpares(request).pop();
    if (spare !== undefined || step === undefined) {
      return spare;
    }
    const before = request.steps.slice(0, -1);
    const scope = { steps: withLineage(before), depth: 0 };
    const made = await this.binder.bind(
      { step, need: "exclusive", before, scope },
      request.plan.candidate,
    );
    return made?.isExclusive ? made : undefined;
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
