import { sortedBy } from "../../../data/collections.ts";
import { stringifyJson } from "../../../data/json.ts";
import { describeRoute } from "../../../model/test-case.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Engine } from "../../engine.ts";
import type { RunContext } from "../../execute/context.ts";
import type { PreparedRequest, RequestPlan } from "../../execute/prepared-request.ts";
import { isLongKey } from "../../journal/owned-item.ts";
import type { Reach, UnreachedCause } from "../../report/reach-report.ts";
import { learnInputs } from "./learn-inputs.ts";
import { learnPath } from "./learn-path.ts";
import { findUsualOrigins, toRecipeSetting } from "./learn-recipes.ts";
import type { LearnedInput } from "./learned-input.ts";
import { OriginChooser } from "./origin-chooser.ts";

/** One value of the config, with the keys that lead to it. */
export interface ConfigEntry {
  readonly path: readonly string[];
  readonly value: unknown;
}

interface AcceptedRequest {
  readonly request: PreparedRequest;
  readonly firstPlan: RequestPlan;
}

const RECIPES = ["resources", "recipes"];
const BINDINGS = ["resources", "bindings"];
const PREPARATIONS = ["resources", "preparations"];
const UNREACHED = ["resources", "unreached"];
const VALID_VALUES = ["testGenerationSettings", "validValues"];

/** The sections of the config that learning writes to, each after the one that holds it. */
export const LEARNED_SECTIONS = [
  ["resources"],
  RECIPES,
  BINDINGS,
  PREPARATIONS,
  UNREACHED,
  ["testGenerationSettings"],
  VALID_VALUES,
];

/** These say nothing about the server. */
const CAUSES_OF_THE_RUN: readonly UnreachedCause[] = ["stopped", "no-credential"];
/** The run reached the operation, in a way that the config cannot say. */
const UNSAVED = "not-saved";

/**
 * Lists the config with which the valid requests that the server accepted can be built again
 * without trying. An entry without a value is one to remove.
 */
export function listLearnedEntries(
  { context, validRequests, effects }: Engine,
  reach: Reach,
): ConfigEntry[] {
  const operations = sortedBy(context.document.operations, ({ name }) => name);
  const accepted = operations.flatMap((operation): AcceptedRequest[] => {
    const { acceptedRequest: request, firstPlan } = validRequests.discoveries.get(operation) ?? {};
    return request && firstPlan ? [{ request, firstPlan }] : [];
  });
  const steps = accepted.flatMap(({ request }) => request.steps);
  const chooser = new OriginChooser(steps, [...effects.items.values()]);
  const usualOrigins = findUsualOrigins(steps, chooser, context.catalog);
  const recipes = sortedBy(context.catalog.resources, ({ id }) => id).flatMap((resource) => {
    const origin = usualOrigins.get(resource.id);
    const setting = origin ? toRecipeSetting(resource, origin) : {};
    return toEntries([...RECIPES, resource.id], Object.entries(setting));
  });

  const isLasting = createLastingValueTest(context);
  const ofOperations = accepted.flatMap(({ request, firstPlan }): ConfigEntry[] => {
    const { operation } = request.profile;
    const inputs: LearnedInput[] = hasOtherMediaType(request, context)
      ? [{ kind: "unsaved" }]
      : [
          ...learnPath(request, chooser, usualOrigins),
          ...learnInputs(request, firstPlan, context.consent.allowsHarm(operation)),
        ];
    const saved = inputs
      .flatMap((input) => toEntry(input, operation.name))
      .filter(({ value }) => isLasting(value));
    return [
      ...saved,
      ...toEntries(PREPARATIONS, [[operation.name, request.plan.preparation?.name]]),
      {
        path: [...UNREACHED, operation.name],
        value: saved.length < inputs.length ? UNSAVED : undefined,
      },
    ];
  });
  // Without writes, a run cannot tell what the tests will reach.
  const unreached = context.run.allowWrites ? listUnreached(operations, reach) : [];
  return [...recipes.filter(({ value }) => isLasting(value)), ...ofOperations, ...unreached];
}

function toEntry(input: LearnedInput, operationName: string): ConfigEntry[] {
  switch (input.kind) {
    case "binding":
      return [{ path: [...BINDINGS, operationName, input.key], value: input.setting }];
    case "value":
      return [{ path: [...VALID_VALUES, operationName, input.key], value: input.value }];
    case "unsaved":
      return [];
  }
}

function listUnreached(operations: readonly Operation[], { unreached }: Reach): ConfigEntry[] {
  const causes = new Map(
    unreached
      .filter(({ cause }) => !CAUSES_OF_THE_RUN.includes(cause))
      .flatMap((group) => group.operations.map((route) => [route, group.cause])),
  );
  return toEntries(
    UNREACHED,
    operations.map((one) => [one.name, causes.get(describeRoute(one))]),
  );
}

/**
 * Lists the recipes, bindings and values that the run was given. What it learned holds only
 * together with them.
 */
export function listGivenEntries(
  resources: { recipes: object; bindings: object; preparations: object },
  validValues: object,
): ConfigEntry[] {
  const sections = [
    { path: RECIPES, section: resources.recipes },
    { path: BINDINGS, section: resources.bindings },
    { path: VALID_VALUES, section: validValues },
  ];
  const entries = sections.flatMap(({ path, section }) =>
    Object.entries(section).flatMap(([key, members]) =>
      toEntries([...path, key], Object.entries(members)),
    ),
  );
  return [...entries, ...toEntries(PREPARATIONS, Object.entries(resources.preparations))];
}

/**
 * Creates a test for a value that may be saved. A repair may have copied a secret or a passing id
 * from an answer.
 */
export function createLastingValueTest({
  client,
  fresh,
  holdings,
}: RunContext): (value: unknown) => boolean {
  const ownIds = holdings.listItems().flatMap(({ address }) => address.keys.slice(-1));
  const passingTexts = [
    fresh.mark,
    ...ownIds.filter((id) => isLongKey(id) || /^\d{7,}$/.test(id)),
  ].map((text) => String(text).toLowerCase());
  return (value) => {
    const text = stringifyJson(value);
    return (
      client.secrets.hide(text) === text &&
      !passingTexts.some((passing) => text.toLowerCase().includes(passing))
    );
  };
}

function toEntries(
  path: readonly string[],
  members: readonly (readonly [string, unknown])[],
): ConfigEntry[] {
  return members.flatMap(([key, value]) =>
    value === undefined ? [] : [{ path: [...path, key], value }],
  );
}

/** The config has no way to choose a media type, and the bindings of one would not fit another. */
function hasOtherMediaType({ base, profile }: PreparedRequest, context: RunContext): boolean {
  return (
    base.requestBodyMediaType !==
    context.findTemplate(profile.operation)?.validCase.requestBodyMediaType
  );
}
