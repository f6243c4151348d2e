import type { Binding } from "../../../resources/requests/binding.ts";
import { guessSource } from "../../../resources/requests/guess-source.ts";
import { assign, type Input, readInput } from "../../../resources/requests/inputs.ts";
import { listOpenInputs } from "../../../resources/requests/request-plan.ts";
import type { RunContext } from "../../execute/context.ts";
import type { PreparedRequest, RequestPlan } from "../../execute/prepared-request.ts";

/** An object that a repair has added has made-up ids and names of its own. */
export function bindNewFields(
  plan: RequestPlan,
  { base, profile }: PreparedRequest,
  context: RunContext,
): RequestPlan {
  const fixed = plan.bindings.flatMap(({ input, source }) =>
    source.kind === "fixed" ? [{ input, value: source.value }] : [],
  );
  const request = assign(base, fixed);
  const isNew = (input: Input): boolean =>
    readInput(request, input) !== undefined &&
    fixed.some((holder) => input.key.startsWith(`${holder.input.key}/`)) &&
    !plan.bindings.some((one) => one.input.key === input.key);
  const added = listOpenInputs(request, profile, context)
    .filter(isNew)
    .flatMap((input) => {
      const source = guessSource(input, profile, context.catalog);
      return source === undefined ? [] : [{ input, source }];
    });
  return { ...plan, bindings: [...plan.bindings, ...added] };
}

/**
 * Two inputs that name the same resource, such as a source and a target, get two items of it.
 */
export function spreadOverItems(bindings: readonly Binding[]): Binding[] {
  const taken = new Set<string>();
  return bindings.map((binding) => {
    const { source } = binding;
    if (source.kind !== "resource") {
      return binding;
    }
    const isExclusive = source.isExclusive || taken.has(source.resource.id);
    taken.add(source.resource.id);
    return { ...binding, source: { ...source, isExclusive } };
  });
}
