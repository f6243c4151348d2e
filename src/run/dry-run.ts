import type { RunSettings } from "../config/run-settings.ts";
import { counted } from "../data/words.ts";
import { describeOperation } from "../resources/describe-catalog.ts";
import { isReadMethod } from "../resources/inference/effects.ts";
import type { OperationProfile, PathStep, Resource } from "../resources/model.ts";
import { FreshValues } from "../resources/requests/fresh-values.ts";
import { type PlanContext, planBindings } from "../resources/requests/request-plan.ts";
import {
  chooseNeed,
  findReasonToHoldBack,
  mayUseRealIds,
  type Standing,
} from "../resources/safety.ts";
import { withArticle } from "../resources/words.ts";
import { givenValues } from "../search/given-values.ts";
import type { Operation } from "../spec/document.ts";
import type { Plan, ShardedSuite } from "./cases/plan.ts";

export interface DryRunContext extends PlanContext {
  readonly run: RunSettings;
  allowsRequests(operation: Operation): boolean;
}

const WORDS_FOR_STANDING: Record<Standing, string> = {
  own: "that the run makes",
  given: "that validValues names",
  found: "that is found",
  unlikely: "that does not exist",
  "made-up": "with a made-up id",
};

/** What a run would make, send and hold back if every first recipe worked. It sends nothing. */
export function describeDryRun(plan: Plan, context: DryRunContext): string[] {
  const made = new Set<Resource>();
  const sent: string[] = [];
  const heldBack: string[] = [];
  for (const suite of plan
    .listStages(context.catalog)
    .flat()
    .flatMap((operation) => plan.takeSuites(operation))) {
    const profile = context.catalog.profile(suite.operation);
    const standings = profile.steps.map((step, index) =>
      predictStanding(step, index, profile, context),
    );
    const reason = findReasonToHoldBack(profile, standings, context.run.allowDestructive);
    if (reason !== undefined) {
      heldBack.push(`${describeOperation(suite.operation)}: ${reason}.`);
      continue;
    }
    sent.push(describeRequests(suite, profile, standings, context));
    for (const resource of listMade(suite, profile, standings, context)) {
      made.add(resource);
    }
  }
  return [
    ...section(
      "Would make",
      [...made].map((resource) => describeMaking(resource, context)),
    ),
    ...section("Would send", sent),
    ...section("Would hold back", heldBack),
    "Nothing was sent.",
  ];
}

const section = (title: string, lines: readonly string[]): string[] => [
  `${title}:`,
  ...(lines.length === 0 ? ["nothing"] : lines).map((line) => `  ${line}`),
  "",
];

function findMaker(
  { recipes }: Resource,
  { run, allowsRequests }: DryRunContext,
): Operation | undefined {
  return run.allowWrites
    ? recipes.find(({ kind, operation }) => kind === "make" && allowsRequests(operation))?.operation
    : undefined;
}

function predictStanding(
  { resource, parameters }: PathStep,
  index: number,
  profile: OperationProfile,
  context: DryRunContext,
): Standing {
  const given = givenValues(context.settings, profile.operation);
  if (parameters.every(({ name }) => Object.hasOwn(given, name))) {
    return "given";
  }
  const need = chooseNeed(profile, index);
  if (need !== "new" && findMaker(resource, context) !== undefined) {
    return "own";
  }
  const canBeFound = resource.recipes.some(
    ({ kind, operation }) => kind === "find" && context.allowsRequests(operation),
  );
  if (need === "any" && mayUseRealIds(profile, context.run.allowWrites)) {
    return canBeFound ? "found" : "made-up";
  }
  if (need === "parent" && canBeFound && context.run.allowWrites) {
    return "found";
  }
  const fresh = new FreshValues(context.settings.patternGeneration);
  return parameters.some(({ name, schema }) => fresh.makeUnlikelyId(name, schema) !== undefined)
    ? "unlikely"
    : "made-up";
}

function describeRequests(
  suite: ShardedSuite,
  { operation, steps }: OperationProfile,
  standings: readonly Standing[],
  { run }: DryRunContext,
): string {
  const sendsValid =
    suite.validCase !== undefined && (run.allowWrites || isReadMethod(operation.method));
  const wrong = counted(
    suite.cases.filter(({ expectedStatusCode }) => expectedStatusCode >= 400).length,
    "wrong request",
  );
  const [noun, standing] = [steps.at(-1)?.resource.noun, standings.at(-1)];
  const target =
    noun === undefined || standing === undefined
      ? ""
      : `, for ${withArticle(noun)} ${WORDS_FOR_STANDING[standing]}`;
  return `${describeOperation(operation)}: ${sendsValid ? "the valid request and " : ""}${wrong}${target}`;
}

function listMade(
  { validCase }: ShardedSuite,
  profile: OperationProfile,
  standings: readonly Standing[],
  context: DryRunContext,
): Resource[] {
  const bindings = validCase === undefined ? [] : planBindings(profile, validCase, context);
  const named = [
    ...profile.steps
      .filter((_, index) => standings[index] === "own")
      .map(({ resource }) => resource),
    ...bindings.flatMap(({ source }) => (source.kind === "resource" ? [source.resource] : [])),
    ...(profile.makes === undefined ? [] : [profile.makes]),
  ];
  return named.filter((resource) => findMaker(resource, context) !== undefined);
}

function describeMaking(resource: Resource, context: DryRunContext): string {
  const maker = findMaker(resource, context);
  const { remove } = resource;
  const isRemoved =
    remove !== undefined && context.allowsRequests(remove) && !context.run.keepResources;
  const ending = isRemoved ? `removed by ${describeOperation(remove)}` : "not removed on its own";
  return `${resource.noun} (${resource.id}): made by ${maker && describeOperation(maker)}, ${ending}`;
}
