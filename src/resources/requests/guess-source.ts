import { isContainer } from "../../data/values.ts";
import type { ResourceCatalog } from "../catalog.ts";
import type { OperationProfile } from "../model.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { normaliseName, splitIdentifier, splitWords } from "../words.ts";
import type { ValueSource } from "./binding.ts";
import { guessFreshFormat, isIdentityInput } from "./fresh-formats.ts";
import type { Input } from "./inputs.ts";
import { findReference, isChosenKey, isIdInput, isTopField } from "./references.ts";

/** The fields by which a change says which version of its target it means. */
const TARGET_FIELDS = /^(id|uuid|sha|etag|rev|revision|version|lockversion|resourceversion)$/;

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
  const keyFormat = isChosenKey(input, profile) ? guessFreshFormat(input) : undefined;
  if (keyFormat !== undefined) {
    return { kind: "fresh", format: keyFormat };
  }
  const isOwnId = profile.makes !== undefined && normaliseName(input.name) === "id";
  if (isIdInput(input) && !isOwnId && !hasChoices(input)) {
    return { kind: "unlikely" };
  }
  const isWorthChanging =
    isIdentityInput(input) ||
    (input.kind === "field" && !hasWrittenValue(input)) ||
    (isTopField(input) && mayUpsert(profile));
  const format = isWorthChanging ? guessFreshFormat(input) : undefined;
  return format === undefined ? undefined : { kind: "fresh", format };
}

/** Whether a creation may as well replace an item that has the same key. */
export function mayUpsert({
  operation: { statuses, summary, name, method },
  makes,
  effect,
}: OperationProfile): boolean {
  const saysSo = /upsert|(create|add|insert)\W?or\W?(update|replace)/i.test(
    splitWords(`${summary} ${name}`).join(" "),
  );
  const isPutToCollection = method === "PUT" && effect === "create";
  return (
    makes !== undefined &&
    (saysSo || isPutToCollection || ["200", "201"].every((one) => statuses.includes(one)))
  );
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
  if (target === undefined || (input.kind === "field" && !isTopField(input))) {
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
  // `key` in the body of `PATCH /pots/{pot_key}` is that key.
  const repeatsKey = target.keys.some((key) => splitIdentifier(key).identifier === name);
  if (isOnItem && effect === "change" && repeatsKey && input.required && name !== "name") {
    return { kind: "resource", resource: target, fields };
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
