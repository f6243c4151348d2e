import type { Binding } from "../../../resources/requests/binding.ts";
import type { RequestPlan } from "../../execute/prepared-request.ts";
import type { RepairSubject } from "./source-guesses.ts";

export type BroadRepair = (subject: RepairSubject) => RequestPlan | undefined;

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
