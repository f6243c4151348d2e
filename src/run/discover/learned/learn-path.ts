import { onlyReads } from "../../../policy/dangers.ts";
import type { PathStep } from "../../../resources/model.ts";
import type { BoundStep, PreparedRequest } from "../../execute/prepared-request.ts";
import { bind, bindToFreshId, type LearnedInput } from "./learned-input.ts";
import type { OriginChooser } from "./origin-chooser.ts";
import { describeOrigin, isFoundInsideOwn, isLastingWord, type KeyOrigin } from "./origins.ts";

/** Learns the path parameters that did not come from their resource's usual recipe. */
export function learnPath(
  request: PreparedRequest,
  chooser: OriginChooser,
  usualOrigins: ReadonlyMap<string, KeyOrigin>,
): LearnedInput[] {
  return request.profile.steps.flatMap((step, index) => {
    const bound = request.steps[index];
    if (bound === undefined || bound.standing === "given" || bound.standing === "named") {
      return [];
    }
    if (bound.item === undefined) {
      return learnMadeUpKeys(step, bound, request);
    }

    const origin = chooser.choose(bound, step.resource);
    if (origin === undefined || (origin.isDoubtful && !onlyReads(request.profile))) {
      return [];
    }
    // An operation that makes the resource cannot also be the recipe for its own path.
    if (origin.operation === request.profile.operation) {
      return [];
    }
    const usual = usualOrigins.get(step.resource.id);
    return usual !== undefined && describeOrigin(usual) === describeOrigin(origin)
      ? []
      : learnUnusualKeys(step, bound, origin, request);
  });
}

/** A list inside an own item may have held only what another test had left there. */
function learnUnusualKeys(
  step: PathStep,
  { item, values }: BoundStep,
  origin: KeyOrigin,
  { profile }: PreparedRequest,
): LearnedInput[] {
  const isWord = origin.kind === "find" && isFoundInsideOwn(item) && values.every(isLastingWord);
  return isWord && onlyReads(profile)
    ? step.parameters.map(({ name }, index) => ({ kind: "value", key: name, value: values[index] }))
    : bindToOrigin(step, origin);
}

function bindToOrigin({ resource, parameters }: PathStep, origin: KeyOrigin): LearnedInput[] {
  return parameters.map(({ name }, index) =>
    bind(name, {
      resource: resource.id,
      from: origin.operation.name,
      field: origin.fields[index],
      prefer: origin.prefer,
    }),
  );
}

/**
 * The server accepted an id that names nothing, so the request need not wait for a recipe that
 * fails.
 */
function learnMadeUpKeys(
  { resource, parameters }: PathStep,
  { values, standing }: BoundStep,
  { profile }: PreparedRequest,
): LearnedInput[] {
  const takesNewKey = resource.recipes.some(({ operation }) => operation === profile.operation);
  if (resource.recipes.length === 0 || takesNewKey) {
    return [];
  }
  if (standing === "unlikely") {
    return parameters.map(({ name }, index) => bindToFreshId(name, values[index]));
  }
  // An id in validValues counts as the user's own, so a write must never get one from here.
  if (!onlyReads(profile)) {
    return [];
  }
  return parameters.map(({ name }, index) => ({ kind: "value", key: name, value: values[index] }));
}
