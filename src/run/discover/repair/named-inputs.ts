import { childPointer, pointerSteps } from "../../../data/pointer.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { type Input, toFieldInput } from "../../../resources/requests/inputs.ts";
import { normaliseName, splitWords } from "../../../resources/words.ts";
import type { Complaint } from "./complaints.ts";

/** An input that a refusal is about, with what the refusal says of it. */
export interface NamedInput {
  readonly input: Input;
  readonly message: string;
}

const MOST_WORDS_IN_A_NAME = 4;
export const ASKS_FOR_VALUE =
  /required|missing|not present|must have|must be (set|given|provided|specified)|blank|not be (null|empty)/i;

/** The inputs that a refusal names: by its structure first, and else by its words. */
export function findNamedInputs(
  complaints: readonly Complaint[],
  inputs: readonly Input[],
  hasObjectBody: boolean,
): NamedInput[] {
  const named = complaints.flatMap(({ path, message }): NamedInput[] => {
    const placed =
      findByPath(path, inputs) ??
      (hasObjectBody && ASKS_FOR_VALUE.test(message) ? toUndeclaredField(path, inputs) : undefined);
    const matches =
      placed === undefined ? findByWords([...path, message].join(" "), inputs) : [placed];
    return matches.map((input) => ({ input: findMissingMember(input, message) ?? input, message }));
  });
  const isFirst = ({ input }: NamedInput, index: number): boolean =>
    named.findIndex((other) => other.input.key === input.key) === index;
  // A message about `data.id` mentions `data` too, but the fault is in the member.
  const holdsNamed = ({ input }: NamedInput): boolean =>
    named.some((other) => other.input.key.startsWith(`${input.key}/`));
  return named.filter((one, index) => isFirst(one, index) && !holdsNamed(one));
}

const toSteps = (input: Input): string[] =>
  (input.kind === "field" ? pointerSteps(input.key) : [input.name]).map(normaliseName);

function findByPath(path: readonly string[], inputs: readonly Input[]): Input | undefined {
  const wanted = path.map(normaliseName);
  const exact = inputs.find((input) => toSteps(input).join() === wanted.join());
  if (exact !== undefined || wanted.length === 0) {
    return exact;
  }
  // A path may hold the names of union branches and of wrappers, which the body does not have.
  const last = wanted.findLast((step) =>
    inputs.some((input) => normaliseName(input.name) === step),
  );
  const candidates = inputs.filter((input) => normaliseName(input.name) === last);
  const isOnPath = (input: Input): boolean => toSteps(input).every((step) => wanted.includes(step));
  const best = candidates.findLast(isOnPath) ?? candidates[0];
  const namesUndeclaredMember =
    best !== undefined &&
    last !== wanted.at(-1) &&
    toSteps(best).length === wanted.length - 1 &&
    isFreeObject(best);
  return namesUndeclaredMember ? undefined : best;
}

const isFreeObject = ({ schema }: Input): boolean =>
  schema.type === "object" && schema.additionalProperties !== false;

/**
 * `Missing settings option: url` asks for a member of a map whose keys the document does not list.
 */
function findMissingMember(map: Input, message: string): Input | undefined {
  const { type, properties, additionalProperties } = toPlainSchema(map.schema);
  const isMap =
    map.kind === "field" &&
    type === "object" &&
    properties === undefined &&
    additionalProperties !== false;
  const [, afterColon, quoted] = /: ?(\w+)\.?$|["'`](\w+)["'`]/.exec(message) ?? [];
  const name = afterColon ?? quoted;
  if (
    !isMap ||
    name === undefined ||
    name === map.name ||
    !ASKS_FOR_VALUE.test(message) ||
    ASKS_FOR_VALUE.test(name)
  ) {
    return undefined;
  }
  return toFieldInput(childPointer(map.key, name), { type: "string" });
}

/** A server may need a field that the document does not have at all. */
function toUndeclaredField(path: readonly string[], inputs: readonly Input[]): Input | undefined {
  const pointer = path.reduce<string>(childPointer, "");
  const parent = pointer.slice(0, pointer.lastIndexOf("/"));
  const hasParent = parent === "" || inputs.some(({ key }) => key === parent);
  return path.length > 0 && hasParent && path.every((step) => /^\w+$/.test(step))
    ? toFieldInput(pointer, { type: "string" })
    : undefined;
}

/** `[HeadBranch]: Required` and `head branch is missing` both name `head_branch`. */
function findByWords(text: string, inputs: readonly Input[]): Input[] {
  const words = splitWords(text);
  const phrases = new Map<string, number>();
  for (const start of words.keys()) {
    for (let length = 1; length <= MOST_WORDS_IN_A_NAME; length++) {
      const phrase = words.slice(start, start + length).join("");
      if (!phrases.has(phrase)) {
        phrases.set(phrase, start);
      }
    }
  }
  const isShallowest = (input: Input): boolean =>
    !inputs.some(
      (other) =>
        normaliseName(other.name) === normaliseName(input.name) &&
        toSteps(other).length < toSteps(input).length,
    );
  const mentioned = inputs.filter(
    (input) => phrases.has(normaliseName(input.name)) && isShallowest(input),
  );
  // A longer name that is mentioned explains the mention of its parts.
  const isPartOfLonger = (input: Input): boolean =>
    mentioned.some(
      (other) =>
        other.name.length > input.name.length &&
        normaliseName(other.name).includes(normaliseName(input.name)),
    );
  return mentioned.filter((input) => !isPartOfLonger(input));
}
