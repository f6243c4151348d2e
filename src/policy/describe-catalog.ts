import { counted } from "../data/words.ts";
import type { TestCase } from "../model/test-case.ts";
import { describeRoute } from "../model/test-case.ts";
import type { OperationProfile, Recipe, Resource } from "../resources/model.ts";
import type { Binding } from "../resources/requests/binding.ts";
import { describeInput } from "../resources/requests/inputs.ts";
import { type PlanContext, planBindings } from "../resources/requests/request-plan.ts";
import { nameOne } from "../resources/words.ts";
import type { Operation } from "../spec/document.ts";
import { UNKNOWN_ACTION } from "./authorize.ts";
import { findDanger } from "./dangers.ts";

/** An operation to describe, with its generated valid request. */
export interface DescribedOperation {
  readonly operation: Operation;
  readonly validCase: TestCase | undefined;
}

/** What was inferred, as the lines that the `resources` command prints. */
export function describeCatalog(
  operations: readonly DescribedOperation[],
  context: PlanContext,
): string[] {
  const profiles = operations.map(({ operation }) => context.catalog.profile(operation));
  const countUsers = (resource: Resource): number =>
    profiles.filter(({ steps }) => steps.some((step) => step.resource.id === resource.id)).length;
  const { resources } = context.catalog;
  const sourced = resources.filter(({ recipes }) => recipes.length > 0);
  const unsourced = resources.filter(
    (resource) => resource.recipes.length === 0 && countUsers(resource) > 0,
  );
  return [
    ...section(
      "Resources",
      sourced.flatMap((resource) => describeResource(resource, countUsers(resource))),
    ),
    ...section(
      "Inputs outside the path that name a resource",
      operations.flatMap((one) => describeBindings(one, context)),
    ),
    ...section(
      "No source: give an id in validValues, or a recipe under resources.recipes",
      unsourced.map((resource) => `${resource.id} (${counted(countUsers(resource), "operation")})`),
    ),
    ...section("Held back without --allow-destructive", profiles.flatMap(describeDanger)),
  ];
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [`${title}:`, ...lines.map((line) => `  ${line}`), ""];
}

function describeResource(resource: Resource, users: number): string[] {
  const list = (kind: Recipe["kind"]): string[] =>
    resource.recipes
      .filter((recipe) => recipe.kind === kind)
      .map(({ operation }) => describeRoute(operation));
  const rows = {
    make: list("make"),
    find: list("find"),
    remove: resource.remove ? [describeRoute(resource.remove)] : [],
  };
  const lines = Object.entries(rows).flatMap(([verb, names]) =>
    names.length === 0 ? [] : `  ${verb.padEnd(7)}${names.join(", else ")}`,
  );
  const keys = resource.keys.map(
    (key, index) => `${key} from ${resource.recipes[0]?.fields[index]?.slice(0, 3).join(", ")}`,
  );
  return [
    `${resource.id} (${nameOne(resource)}, in the path of ${counted(users, "operation")})`,
    ...lines,
    ...keys.map((key) => `  key    ${key}`),
  ];
}

function describeBindings(
  { operation, validCase }: DescribedOperation,
  context: PlanContext,
): string[] {
  if (validCase === undefined) {
    return [];
  }
  const describe = ({ input, source }: Binding): string[] => {
    if (source.kind !== "resource" && source.kind !== "unlikely") {
      return [];
    }
    const origin = source.kind === "resource" ? source.resource.id : "no source";
    return [`${describeRoute(operation)}, ${describeInput(input)}: ${origin}`];
  };
  return planBindings(context.catalog.profile(operation), validCase, context).flatMap(describe);
}

function describeDanger(profile: OperationProfile): string[] {
  const { operation, steps, effect, makes } = profile;
  const isUnknownAction = effect === "action" && makes === undefined;
  const danger =
    findDanger(profile) ??
    (isUnknownAction ? `its valid request, since ${UNKNOWN_ACTION.reason}` : null);
  if (danger === null) {
    return [];
  }
  const exception = steps.length > 0 ? " It is sent inside a resource that the run makes." : "";
  return [`${describeRoute(operation)}: ${danger}.${exception}`];
}
