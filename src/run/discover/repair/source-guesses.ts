import { toCanonicalText } from "../../../data/values.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import type { OperationProfile } from "../../../resources/model.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import type { ValueSource } from "../../../resources/requests/binding.ts";
import { guessFreshFormat, isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import { guessSource } from "../../../resources/requests/guess-source.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { findReference, LINK_FIELDS } from "../../../resources/requests/references.ts";
import { normaliseName } from "../../../resources/words.ts";
import { admits } from "../../../schema/types.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import type { RunContext } from "../../execute/context.ts";
import type { PreparedRequest } from "../../execute/prepared-request.ts";
import type { SeenValues } from "../seen-values.ts";
import {
  guessByTopic,
  readLengthLimits,
  readQuotedValues,
  readStatedValues,
} from "./value-hints.ts";

const VARIATIONS = 4;
const MOST_QUOTED_VALUES = 3;
/** The fields by which servers tell whether an item is one that they have. */
export const OWN_NAME = /^(id|uuid|key|slug|title|e?mail|login|(user|host|file)?_?name)$/i;

/** What a repair has to work with. */
export interface RepairSubject {
  readonly prepared: PreparedRequest;
  /** Those that the user has given no value. */
  readonly inputs: readonly Input[];
  readonly context: RunContext;
  readonly seen: SeenValues;
}

/**
 * Where the value of an input could come from, likeliest first. `message` is what the server said
 * about it.
 */
export function listSourceGuesses(
  input: Input,
  message: string,
  { prepared: { profile, steps }, context, seen }: RepairSubject,
): ValueSource[] {
  const schema = toMemberSchema(input.schema);
  const usual = guessSource(input, profile, context.catalog);
  const usuals = usual === undefined ? [] : [usual];
  const written = [...listExamples(input), ...guessByTopic(input, "")];
  const spoken = listSpokenValues(input, message, context.fresh.mark);
  const generated = Array.from({ length: VARIATIONS }, (_, variation) =>
    context.values.valid(schema, variation),
  );

  const isName = usual?.kind === "fresh" && isIdentityInput(input);
  // A POST may be an upsert, so a name that is not fresh could overwrite somebody's item.
  const mustBeFresh =
    isName && OWN_NAME.test(input.name) && !steps.some(({ standing }) => standing === "own");
  const toFixed = (values: readonly unknown[]): ValueSource[] =>
    (mustBeFresh ? [] : values)
      .map((value) => wrapForSchema(value, input.schema))
      .filter((value) => isValid(input.schema, value))
      .map((value) => ({ kind: "fixed", value }));
  const guesses = [
    ...toFixed(readStatedValues(input, message)),
    ...listResourceGuesses(input, profile, context),
    ...listLengthGuesses(input, message),
    ...(holdsRecords(input) && message !== "" ? [{ kind: "fixed", value: [] } as const] : []),
    ...(isName ? [...usuals, ...listLookAlikes([...written, ...spoken])] : []),
    ...toFixed(written),
    ...usuals,
    ...listFreshGuesses(input, message, profile),
    ...(mustBeFresh || message === "" ? [] : seen.proposeSources(input, steps)),
    ...listExtensionNames(input, message),
    ...toFixed([...spoken, ...generated.filter((value) => value !== undefined && value !== null)]),
    ...(input.required ? [] : [{ kind: "fixed", value: undefined } as const]),
  ];
  return guesses.filter(
    (guess, index) => guesses.findIndex((other) => isSameSource(other, guess)) === index,
  );
}

/**
 * Fresh names that end as the examples do: `shop.example.com` gives `….shop.example.com`, and `a/b`
 * gives `…/b`.
 */
function listLookAlikes(examples: readonly unknown[]): ValueSource[] {
  return examples.flatMap((example): ValueSource[] => {
    const ending =
      typeof example === "string" ? /^[\w-]+([./:@]\S+)$/.exec(example)?.[1] : undefined;
    if (ending === undefined) {
      return [];
    }
    return [
      { kind: "fresh", format: "text", suffix: ending.startsWith(".") ? `.${example}` : ending },
    ];
  });
}

function listExamples(input: Input): unknown[] {
  const plain = toPlainSchema(toMemberSchema(input.schema));
  const ofParameter = input.kind === "parameter" ? input.parameter.examples : [];
  const examples = [plain.example, ...(plain.examples ?? []), plain.default, ...ofParameter];
  return examples.filter((value) => value !== undefined && value !== null && value !== "");
}

/** The values that the input's description or the server's message speaks of. */
function listSpokenValues(input: Input, message: string, mark: string): unknown[] {
  const isEcho = (value: string): boolean =>
    normaliseName(value) === normaliseName(input.name) || value.includes(mark);
  const quoted = [input.description, message].flatMap((text) =>
    readQuotedValues(text)
      .filter((value) => !isEcho(value))
      .slice(0, MOST_QUOTED_VALUES),
  );
  const isInteger = toPlainSchema(toMemberSchema(input.schema)).type === "integer";
  const limits = [...message.matchAll(/\d+/g)].slice(0, 2).map(([digits]) => Number(digits));
  const justAboveLimits = [1, 0, -1].flatMap((offset) => limits.map((limit) => limit + offset));
  return [...quoted, ...guessByTopic(input, message), ...(isInteger ? justAboveLimits : [])];
}

function listResourceGuesses(
  input: Input,
  profile: OperationProfile,
  { catalog }: RunContext,
): ValueSource[] {
  const reference = findReference(input, profile, catalog);
  if (reference === undefined) {
    return [];
  }
  const shared = {
    kind: "resource",
    resource: reference.resource,
    fields: reference.fields,
  } as const;
  const byName = { ...shared, fields: ["/name", "/slug", "/login", "/key"] };
  const others = admits(toPlainSchema(toMemberSchema(input.schema)), "string")
    ? [
        reference.fields[0] === "/name" ? { ...shared, fields: ["/id"] } : byName,
        { ...shared, fields: LINK_FIELDS },
      ]
    : [];
  return [
    shared,
    ...(onlyReads(profile) ? [] : [{ ...shared, isExclusive: true }]),
    ...(reference.isStrong || onlyReads(profile) ? others : []),
  ];
}

/** An empty list is the one that no member can be wrong in. */
function holdsRecords({ schema }: Input): boolean {
  const member = toMemberSchema(schema);
  return member !== schema && toPlainSchema(member).properties !== undefined && isValid(schema, []);
}

/** Where a server knows only certain names, many leave those that start with `X-` to their users. */
function listExtensionNames(input: Input, message: string): ValueSource[] {
  const isUnknownName =
    /\b(unsupported|unknown|unrecogni[sz]ed)\b/i.test(message) && ANY_MARK.test(message);
  return isUnknownName && guessFreshFormat(input) === "text"
    ? [{ kind: "fresh", format: "text", prefix: "X-" }]
    : [];
}

function listLengthGuesses(input: Input, message: string): ValueSource[] {
  const [limits, format] = [readLengthLimits(message), guessFreshFormat(input)];
  return limits && format ? [{ kind: "fresh", format, limits }] : [];
}

function listFreshGuesses(input: Input, message: string, profile: OperationProfile): ValueSource[] {
  const format = onlyReads(profile) ? undefined : guessFreshFormat(input);
  if (format === undefined) {
    return [];
  }
  const spoken = (["email", "url", "base64", "uuid", "password"] as const).filter((word) =>
    message.toLowerCase().includes(word),
  );
  return [...spoken, format].map((one) => ({ kind: "fresh", format: one }));
}

function isSameSource(a: ValueSource, b: ValueSource): boolean {
  return describeSource(a) === describeSource(b);
}

export function describeSource(source: ValueSource): string {
  if (source.kind === "fixed") {
    return `fixed ${toCanonicalText(source.value)}`;
  }
  if (source.kind === "fresh") {
    return `fresh ${source.format} ${source.prefix} ${source.suffix} ${toCanonicalText(source.limits)}`;
  }
  return source.kind === "resource"
    ? `${source.resource.id} ${source.fields[0]} ${source.isExclusive === true}`
    : source.kind;
}
