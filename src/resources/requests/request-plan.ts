import type { TestGenerationSettings } from "../../config/generation-settings.ts";
import type { BindingSetting } from "../../config/resource-settings.ts";
import { pointerSteps } from "../../data/pointer.ts";
import { isContainer } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { givenValues } from "../../search/given-values.ts";
import type { ApiDocument } from "../../spec/document.ts";
import type { ResourceCatalog } from "../catalog.ts";
import { guessFields } from "../inference/key-fields.ts";
import type { OperationProfile, Resource } from "../model.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { normaliseName, splitIdentifier, splitWords } from "../words.ts";
import { guessFreshFormat, isIdentityInput } from "./fresh-formats.ts";
import type { FreshSource } from "./fresh-values.ts";
import { type Input, isSameInput, listInputs, readInput, toFieldInput } from "./inputs.ts";
import { findReference, isIdInput } from "./references.ts";

/** Where the value of an input comes from when a request is sent. */
export type ValueSource =
  /** With `undefined`, the input is left out. */
  | { readonly kind: "fixed"; readonly value: unknown }
  | FreshSource
  /** A field of an instance. An exclusive one is made for this request alone. */
  | {
      readonly kind: "resource";
      readonly resource: Resource;
      readonly fields: readonly string[];
      readonly isExclusive?: boolean;
    }
  /** An id of something unknown, which in a write must not be anybody's. */
  | { readonly kind: "unlikely" };

export type ResourceSource = Extract<ValueSource, { kind: "resource" }>;

/** An input outside the path, and what takes the place of its made-up value. */
export interface Binding {
  readonly input: Input;
  readonly source: ValueSource;
}

/** What planning a request needs to know. */
export interface PlanContext {
  readonly catalog: ResourceCatalog;
  readonly document: ApiDocument;
  readonly settings: TestGenerationSettings;
}

/** The fields by which a change says which version of its target it means. */
const TARGET_FIELDS = /^(id|uuid|sha|etag|rev|revision|version|lockversion|resourceversion)$/;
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
  const open = listOpenInputs(validCase, profile, context).filter(
    (input) => !stated.some((binding) => isSameInput(binding.input, input)),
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
  const inputs = listInputs(validCase, operation, context.document);
  const given = givenValues(context.settings, operation);
  return Object.entries(context.catalog.listStatedBindings(operation)).flatMap(([key, setting]) => {
    const isUndeclaredField =
      (key === "" || key.startsWith("/")) &&
      operation.requestBody !== undefined &&
      !context.catalog.isForAllOperations(setting);
    const input =
      inputs.find((one) => one.key === key) ?? (isUndeclaredField ? toFieldInput(key) : undefined);
    if (input === undefined || Object.hasOwn(given, key)) {
      return [];
    }
    return [{ input, source: toSource(setting, input, context.catalog) }];
  });
}

function toSource(
  { resource: path, from, separate, field, fresh, suffix, value }: BindingSetting,
  input: Input,
  catalog: ResourceCatalog,
): ValueSource {
  if (fresh !== undefined) {
    return { kind: "fresh", format: fresh, suffix };
  }
  if (path === undefined) {
    return { kind: "fixed", value };
  }
  const resource = catalog.requireBoundResource(path, from);
  const fields = field === undefined ? guessFields(input.name, resource.noun) : [field];
  return { kind: "resource", resource, fields, isExclusive: separate };
}

/** What should take the place of a made-up value, if anything. */
export function guessSource(
  input: Input,
  profile: OperationProfile,
  catalog: ResourceCatalog,
): ValueSource | undefined {
  const bound = findTargetSource(input, profile) ?? findResourceSource(input, profile, catalog);
  if (bound !== undefined || isReading(profile)) {
    return bound;
  }
  const isOwnId = profile.makes !== undefined && normaliseName(input.name) === "id";
  if (isIdInput(input) && !isOwnId && !hasChoices(input)) {
    return { kind: "unlikely" };
  }
  const isWorthChanging =
    isIdentityInput(input) || (input.kind === "field" && !hasWrittenValue(input));
  const format = isWorthChanging ? guessFreshFormat(input) : undefined;
  return format === undefined ? undefined : { kind: "fresh", format };
}

const isReading = ({ effect }: OperationProfile): boolean =>
  effect === "read" || effect === "search";

function findResourceSource(
  input: Input,
  profile: OperationProfile,
  catalog: ResourceCatalog,
): ValueSource | undefined {
  const reference = findReference(input, profile, catalog);
  if (reference === undefined) {
    return undefined;
  }
  const needsAnswer = isReading(profile) && input.required && !hasWrittenValue(input);
  // An action has no target in its path, so a made-up name in its body could be somebody's.
  const isAction = profile.effect === "action" && profile.makes === undefined;
  const mustBeOwn = isAction && splitIdentifier(input.name).identifier !== undefined;
  if (!reference.isStrong && !needsAnswer && !mustBeOwn) {
    return undefined;
  }
  const { resource, fields } = reference;
  // It may change what it names, and then two actions on one item would get answers that depend on
  // their order.
  const removesIt = resource.remove === profile.operation;
  const isExclusive =
    isAction && !removesIt && resource.recipes.some(({ kind }) => kind === "make");
  return { kind: "resource", resource, fields, ...(isExclusive && { isExclusive }) };
}

/**
 * An input that repeats a key of the path, or that says which version of its target a change means.
 */
function findTargetSource(
  input: Input,
  { steps, effect, isOnItem }: OperationProfile,
): ValueSource | undefined {
  const target = steps.at(-1)?.resource;
  if (target === undefined || (input.kind === "field" && pointerSteps(input.key).length > 1)) {
    return undefined;
  }
  const name = normaliseName(input.name);
  const fields = [`/${input.name}`];
  const repeated = steps.findLast(({ parameters }) =>
    parameters.some((key) => normaliseName(key.name) === name),
  );
  // The `name` in the body of `POST /pots/{name}/lids` is the lid's.
  const isGeneric =
    splitIdentifier(input.name).noun === "" || (effect === "create" && !isIdInput(input));
  if (repeated !== undefined && (!isGeneric || (isOnItem && repeated.resource === target))) {
    return { kind: "resource", resource: repeated.resource, fields };
  }
  if (!isOnItem || effect !== "change") {
    return undefined;
  }
  if (name === "ifmatch") {
    return { kind: "resource", resource: target, fields: ["/etag"] };
  }
  return TARGET_FIELDS.test(name) ? { kind: "resource", resource: target, fields } : undefined;
}

function hasChoices({ schema }: Input): boolean {
  const plain = toPlainSchema(schema);
  return plain.enum !== undefined || plain.const !== undefined || isContainer(plain.properties);
}

export function hasWrittenValue(input: Input): boolean {
  const plain = toPlainSchema(input.schema);
  const hasExample = input.kind === "parameter" && input.parameter.examples.length > 0;
  return (
    hasExample ||
    [plain.example, plain.examples, plain.default].some((value) => value !== undefined)
  );
}

/**
 * A new resource gets a fresh name even where that is optional, since the name is the evidence that
 * the run made it.
 */
function planExtras(
  absent: readonly Input[],
  bindings: readonly Binding[],
  { effect }: OperationProfile,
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
  if (hasFreshText || effect === "create-item") {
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
