import { childPointer } from "../../data/pointer.ts";
import { own } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { findOwnStanding } from "../../policy/read-request.ts";
import type { OperationProfile, PathStep } from "../../resources/model.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar, listAllFields, readFieldName } from "../../resources/records.ts";
import { convertForSchema } from "../../resources/requests/field-values.ts";
import { listStepVariables } from "../../scenario/fill-step.ts";
import type { Step } from "../../scenario/scenario.ts";
import { ANY } from "../../spec/schema.ts";
import type { StepMatch } from "../discover/step-request.ts";
import type { Engine } from "../engine.ts";
import { findOwnAt } from "../execute/describe-write.ts";
import type { BoundStep, Item } from "../execute/prepared-request.ts";
import type { Variables } from "./variables.ts";

/** The ids in a path have to be proved the replay's own, as they were the run's. */
export async function bindPath(
  profile: OperationProfile,
  { pathParams }: TestCase,
  { inputs }: Step,
  variables: Variables,
  engine: Engine,
): Promise<BoundStep[]> {
  const need = onlyReads(profile) ? "any" : "parent";
  const before: BoundStep[] = [];
  for (const step of profile.steps) {
    const values = step.parameters.map(({ name }) => own(pathParams, name)).filter(isScalar);
    const match = findMatch({ ...step, values }, before, inputs, variables, engine);
    const scope = { steps: before, depth: 0 };
    const standing = match
      ? await engine.steps.addresses.judge({ step, need, before, scope }, match)
      : findOwnStanding({ ...step, values }, before, engine.context.holdings);
    before.push({
      resource: step.resource,
      values,
      item: match?.offer.item,
      standing: standing ?? "found",
    });
  }
  return before;
}

/** The item that a step of the path names: an own one, or one that an earlier answer has shown. */
function findMatch(
  { resource, parameters, values }: PathStep & { readonly values: readonly Scalar[] },
  before: readonly BoundStep[],
  inputs: Step["inputs"],
  variables: Variables,
  { context, effects, recipes }: Engine,
): StepMatch | undefined {
  const { name = "", schema = ANY } = parameters.at(-1) ?? {};
  const taken = listStepVariables(own(inputs, childPointer("path", name))).find(
    (variable) => variable.kind === "taken",
  );
  const source = taken && variables.attempts.get(taken.step);
  const key = String(taken ? variables.read(taken) : values.at(-1));
  const keys = [...values.slice(0, -1), convertForSchema(key, schema)];
  const hasKey = ({ record }: Item): boolean =>
    listAllFields(record).some(({ value }) => String(value) === key);
  const shown = source?.items.length === 0 ? recipes.toFoundItems(source, resource) : source?.items;
  const owned = findOwnAt([...before, { resource, values: keys }], context.holdings);
  const item = effects.items.get(owned?.item ?? 0) ?? shown?.find(hasKey);
  const recipe = resource.recipes.find(
    ({ operation }) => operation === source?.prepared.profile.operation,
  );
  return (
    item && {
      offer: { item, recipe: recipe ?? { kind: item.kind, isDirect: false, fields: [] } },
      choice: { fields: [`/${readFieldName(taken?.from ?? "") || "id"}`], values: keys },
    }
  );
}
