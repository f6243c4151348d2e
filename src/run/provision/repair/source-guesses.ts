import { toCanonicalText } from "../../../data/values.ts";
import type { OperationProfile } from "../../../resources/model.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import { guessFreshFormat } from "../../../resources/requests/fresh-formats.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { findReference } from "../../../resources/requests/references.ts";
import { guessSource, type ValueSource } from "../../../resources/requests/request-plan.ts";
import { onlyReads } from "../../../resources/safety.ts";
import { normaliseName } from "../../../resources/words.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import type { ProvisionContext } from "../provision-context.ts";
import { guessByTopic, readQuotedValues } from "./value-hints.ts";

const VARIATIONS = 4;
const MOST_QUOTED_VALUES = 3;

/** Where the value of an input could come from, likeliest first. `message` is what the server said about it. */
export function listSourceGuesses(
  input: Input,
  message: string,
  profile: OperationProfile,
  context: ProvisionContext,
): ValueSource[] {
  const schema = toMemberSchema(input.schema);
  const toFixed = (values: readonly unknown[]): ValueSource[] =>
    values
      .map((value) => wrapForSchema(value, input.schema))
      .filter((value) => isValid(input.schema, value))
      .map((value) => ({ kind: "fixed", value }));
  const plain = toPlainSchema(schema);
  const examples = [
    plain.example,
    ...(plain.examples ?? []),
    plain.default,
    ...(input.kind === "parameter" ? input.parameter.examples : []),
  ];
  const quoted = [input.description, message].flatMap((text) =>
    readQuotedValues(text)
      .filter((value) => normaliseName(value) !== normaliseName(input.name) && !value.includes(context.fresh.mark))
      .slice(0, MOST_QUOTED_VALUES),
  );
  const numbers = [...message.matchAll(/\d+/g)].slice(0, 2).flatMap(([digits]) => [Number(digits) + 1]);
  const generated = Array.from({ length: VARIATIONS }, (_, variation) => context.values.valid(schema, variation));
  const usual = guessSource(input, profile, context.catalog);
  const guesses = [
    ...listResourceGuesses(input, profile, context),
    ...toFixed(examples.filter((value) => value !== undefined && value !== null && value !== "")),
    ...toFixed(guessByTopic(input, "")),
    ...(usual === undefined ? [] : [usual]),
    ...listFreshGuesses(input, message, profile),
    ...toFixed([...quoted, ...guessByTopic(input, message), ...(plain.type === "integer" ? numbers : [])]),
    ...toFixed(generated.filter((value) => value !== undefined && value !== null)),
    ...(input.required ? [] : [{ kind: "fixed", value: undefined } as const]),
  ];
  return guesses.filter((guess, index) => guesses.findIndex((other) => isSameSource(other, guess)) === index);
}

function listResourceGuesses(input: Input, profile: OperationProfile, { catalog }: ProvisionContext): ValueSource[] {
  const reference = findReference(input, profile, catalog);
  if (reference === undefined) return [];
  const shared = { kind: "resource", resource: reference.resource, fields: reference.fields } as const;
  const byName = { ...shared, fields: ["/name", "/slug", "/login", "/key"] };
  return onlyReads(profile) ? [shared, byName] : [shared, { ...shared, isExclusive: true }];
}

function listFreshGuesses(input: Input, message: string, profile: OperationProfile): ValueSource[] {
  const format = onlyReads(profile) ? undefined : guessFreshFormat(input);
  if (format === undefined) return [];
  const spoken = (["email", "url", "base64", "uuid", "password"] as const).filter((word) =>
    message.toLowerCase().includes(word),
  );
  return [...spoken, format].map((one) => ({ kind: "fresh", format: one }));
}

export function isSameSource(a: ValueSource, b: ValueSource): boolean {
  return describeSource(a) === describeSource(b);
}

export function describeSource(source: ValueSource): string {
  if (source.kind === "fixed") return `fixed ${toCanonicalText(source.value)}`;
  if (source.kind === "fresh") return `fresh ${source.format}`;
  return source.kind === "resource"
    ? `${source.resource.id} ${source.fields[0]} ${source.isExclusive === true}`
    : source.kind;
}
