import { sortedBy } from "../../../data/collections.ts";
import { stringifyJson } from "../../../data/json.ts";
import type { Engine } from "../../engine.ts";
import type { RunContext } from "../../execute/context.ts";
import type { PreparedRequest, RequestPlan } from "../../execute/prepared-request.ts";
import { isLongKey } from "../../journal/inventory.ts";
import { learnInputs } from "./learn-inputs.ts";
import { learnPath } from "./learn-path.ts";
import { findUsualOrigins, toRecipeSetting } from "./learn-recipes.ts";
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
const VALID_VALUES = ["testGenerationSettings", "validValues"];

/** The sections of the config that learning writes to, each after the one that holds it. */
export const LEARNED_SECTIONS = [
  ["resources"],
  RECIPES,
  BINDINGS,
  ["testGenerationSettings"],
  VALID_VALUES,
];

/**
 * Lists the config with which the valid requests that the server accepted can be built again
 * without trying.
 */
export function listLearnedEntries({ context, validRequests, effects }: Engine): ConfigEntry[] {
  const operations = sortedBy(context.document.operations, ({ name }) => name);
  const discoveries = operations.flatMap(
    (operation) => validRequests.discoveries.get(operation) ?? [],
  );
  const accepted = discoveries.flatMap(
    ({ acceptedRequest: request, firstPlan }): AcceptedRequest[] =>
      request === undefined || hasOtherMediaType(request, context) ? [] : [{ request, firstPlan }],
  );
  const steps = accepted.flatMap(({ request }) => request.steps);
  const chooser = new OriginChooser(steps, [...effects.items.values()]);
  const usualOrigins = findUsualOrigins(steps, chooser, context.catalog);

  const entries: ConfigEntry[] = [];
  for (const resource of sortedBy(context.catalog.resources, ({ id }) => id)) {
    const origin = usualOrigins.get(resource.id);
    if (origin === undefined) {
      continue;
    }
    entries.push(
      ...toEntries([...RECIPES, resource.id], Object.entries(toRecipeSetting(resource, origin))),
    );
  }
  for (const { request, firstPlan } of accepted) {
    const { name } = request.profile.operation;
    for (const input of [
      ...learnPath(request, chooser, usualOrigins),
      ...learnInputs(request, firstPlan),
    ]) {
      if (input.kind === "binding") {
        entries.push({ path: [...BINDINGS, name, input.key], value: input.setting });
      } else {
        entries.push({ path: [...VALID_VALUES, name, input.key], value: input.value });
      }
    }
  }
  return entries;
}

/**
 * Lists the recipes, bindings and values that the run was given. What it learned holds only
 * together with them.
 */
export function listGivenEntries(
  resources: { recipes: object; bindings: object },
  validValues: object,
): ConfigEntry[] {
  const sections = [
    { path: RECIPES, section: resources.recipes },
    { path: BINDINGS, section: resources.bindings },
    { path: VALID_VALUES, section: validValues },
  ];
  return sections.flatMap(({ path, section }) =>
    Object.entries(section).flatMap(([key, members]) =>
      toEntries([...path, key], Object.entries(members)),
    ),
  );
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
