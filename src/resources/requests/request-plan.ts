import type { TestGenerationSettings } from "../../config/generation-settings.ts";
import type { BindingSetting } from "../../config/resource-settings.ts";
import { pointerSteps } from "../../data/pointer.ts";
import { isObject } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { givenValues } from "../../search/given-values.ts";
import type { ApiDocument } from "../../spec/document.ts";
import { ANY } from "../../spec/schema.ts";
import type { ResourceCatalog } from "../catalog.ts";
import { guessFields } from "../inference/key-fields.ts";
import type { OperationProfile } from "../model.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { normaliseName, splitWords } from "../words.ts";
import type { Binding, ValueSource } from "./binding.ts";
import { WHOLE_RECORD } from "./binding.ts";
import { guessFreshFormat } from "./fresh-formats.ts";
import { guessSource } from "./guess-source.ts";
import {
  findFieldInput,
  findMediaType,
  type Input,
  isSameInput,
  listInputs,
  readInput,
} from "./inputs.ts";
import { isChosenKey } from "./references.ts";

/** What planning a request needs to know. */
export interface PlanContext {
  readonly catalog: ResourceCatalog;
  readonly document: ApiDocument;
  readonly settings: TestGenerationSettings;
}

/** The options that give a new resource some content, so that its parts can be reached. */
const STARTER_WORDS = /^(init|initialize|initialise|seed|populate|bootstrap)$/;
const NAME_FIELDS = ["name", "title", "slug", "displayname", "label", "key", "description"];

/** The bindings that turn an operation's generated valid request into one for a real server. */
export function planBindings(
  profile: OperationProfile,
  validCase: TestCase,
  context: PlanContext,
): Binding[] {
  const { operation, effect } = profile;
  const stated = planStatedBindings(profile, validCase, context);
  const isPatch = isJsonPatch(validCase);
  // The `path` of a JSON Patch names a field, and no fresh value does.
  const open = listOpenInputs(validCase, profile, context).filter(
    (input) =>
      !stated.some((binding) => isSameInput(binding.input, input)) &&
      !(isPatch && input.kind === "field"),
  );
  const guessed = open.flatMap((input) => {
    const value = readInput(validCase, input);
    const isEmpty = value === undefined || (Array.isArray(value) && value.length === 0);
    const source = isEmpty ? undefined : guessSource(input, profile, context.catalog);
    return source === undefined ? [] : [{ input, source }];
  });
  const makes =
    (effect === "create" || profile.makes !== undefined) && operation.requestBody !== undefined;
  const absent = open.filter(
    (input) =>
      input.kind === "field" &&
      pointerSteps(input.key).length === 1 &&
      readInput(validCase, input) === undefined,
  );
  const extras = makes ? planExtras(absent, [...stated, ...guessed], profile) : [];
  return [...stated, ...guessed, ...extras];
}

export function isJsonPatch({ requestBodyMediaType, body }: TestCase): boolean {
  const [first] = Array.isArray(body) ? body : [];
  return (
    /json-patch/.test(requestBodyMediaType ?? "") ||
    (isObject(first) && "op" in first && "path" in first)
  );
}

/** The inputs that the user has not given a value in `validValues`. */
export function listOpenInputs(
  request: TestCase,
  { operation }: OperationProfile,
  { document, settings }: PlanContext,
): Input[] {
  const given = Object.keys(givenValues(settings, operation));
  const isGiven = ({ key, kind }: Input): boolean =>
    given.some(
      (one) =>
        one === key ||
        key.startsWith(`${one}/`) ||
        (kind === "parameter" && one.toLowerCase() === key.toLowerCase()),
    );
  return listInputs(request, operation, document).filter((input) => !isGiven(input));
}

function planStatedBindings(
  profile: OperationProfile,
  validCase: TestCase,
  context: PlanContext,
): Binding[] {
  const { operation } = profile;
  const stated = Object.entries(context.catalog.listStatedBindings(operation));
  if (stated.length === 0) {
    return [];
  }
  const inputs = listInputs(validCase, operation, context.document);
  const given = givenValues(context.settings, operation);
  return stated.flatMap(([key, setting]) => {
    const schema = findMediaType(validCase, operation)?.schema;
    const isUndeclaredField =
      (key === "" || key.startsWith("/")) &&
      operation.requestBody !== undefined &&
      !context.catalog.isForAllOperations(setting);
    const input =
      inputs.find((one) => one.key === key) ??
      (isUndeclaredField ? findFieldInput(schema ?? ANY, key, context.document) : undefined);
    if (input === undefined || Object.hasOwn(given, key)) {
      return [];
    }
    return [{ input, source: toSource(setting, input, context.catalog) }];
  });
}

function toSource(setting: BindingSetting, input: Input, catalog: ResourceCatalog): ValueSource {
  const { resource: path, from, separate, field, fresh, value } = setting;
  if (fresh !== undefined) {
    const { prefix, suffix, minLength, maxLength } = setting;
    const limits = { ...(minLength && { minLength }), ...(maxLength && { maxLength }) };
    return {
      kind: "fresh",
      format: fresh,
      prefix,
      suffix,
      ...((minLength ?? maxLength) && { limits }),
    };
  }
  const resource = path
    ? catalog.requireBoundResource(path, from)
    : from && catalog.requireAnswer(from);
  if (!resource) {
    return { kind: "fixed", value };
  }
  const fields = field === undefined ? guessFields(input.name, resource.noun) : [field];
  return {
    kind: "resource",
    resource,
    fields,
    isExclusive: separate,
    isWhole: field === WHOLE_RECORD,
  };
}

/**
 * A new resource gets a fresh name even where that is optional, since the name is the evidence that
 * the run made it.
 */
function planExtras(
  absent: readonly Input[],
  bindings: readonly Binding[],
  profile: OperationProfile,
): Binding[] {
  const starters = absent
    .filter(
      (input) =>
        toPlainSchema(input.schema).type === "boolean" &&
        splitWords(input.name).some((word) => STARTER_WORDS.test(word)),
    )
    .map((input): Binding => ({ input, source: { kind: "fixed", value: true } }));
  const hasFreshText = bindings.some(
    ({ source }) => source.kind === "fresh" && source.format !== "password",
  );
  // A server that does not choose the id itself says so by requiring it.
  const isMereNoun = ({ name }: Input): boolean =>
    name === profile.makes?.noun && !profile.makes.keys.includes(name);
  const key = absent.find(
    (input) => isChosenKey(input, profile) && input.name !== "id" && !isMereNoun(input),
  );
  if (key !== undefined && guessFreshFormat(key) === "text") {
    return [...starters, { input: key, source: { kind: "fresh", format: "text" } }];
  }
  if (hasFreshText || profile.effect === "create-item") {
    return starters;
  }
  const names = NAME_FIELDS.flatMap((name) =>
    absent.filter((input) => normaliseName(input.name) === name),
  );
  const input = names.find((candidate) => guessFreshFormat(candidate) === "text");
  return input === undefined
    ? starters
    : [...starters, { input, source: { kind: "fresh", format: "text" } }];
}
