import type { Need } from "../../policy/needs.ts";
import type { PathStep } from "../../resources/model.ts";
import type { KeyChoice } from "../execute/item-fields.ts";
import type { BoundStep, RequestScope } from "../execute/prepared-request.ts";
import type { Offer } from "./item-supply.ts";

/** One step of a path that is to be bound. */
export interface StepRequest {
  readonly step: PathStep;
  readonly need: Need;
  /** The earlier steps of the same path. */
  readonly before: readonly BoundStep[];
  readonly scope: RequestScope;
  /** Whether something may be made inside the item, though this request only reads. */
  readonly isParent?: boolean;
  /** Whether the step is to name an item of another place, which is not linked to this one yet. */
  readonly isLink?: boolean;
  /** Is told of an item inside an own one that would have served, had it been proved the run's. */
  readonly onUnproved?: () => void;
}

export interface StepMatch {
  readonly offer: Offer;
  readonly choice: KeyChoice;
  /** Whether a read with these keys found nothing. */
  readonly isRefused?: boolean;
}
