import { getOrPut } from "../data/collections.ts";
import { tryParseJson } from "../data/json.ts";
import { childPointer } from "../data/pointer.ts";
import { asList, isContainer, own } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import { whyExempt } from "../providers/exemption.ts";
import type { OperationProfile, Resource } from "../resources/model.ts";
import { toMemberSchema, toPlainSchema } from "../resources/plain-schema.ts";
import { findBorrowedSchema } from "../resources/requests/borrowed-schema.ts";
import type { Input } from "../resources/requests/inputs.ts";
import {
  findFieldInput,
  findMediaType,
  readParameter,
  toParameterInput,
} from "../resources/requests/inputs.ts";
import { findReference, isIdInput, isTopField } from "../resources/requests/references.ts";
import type { PlanContext } from "../resources/requests/request-plan.ts";
import { splitIdentifier, splitWords } from "../resources/words.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import type { Schema } from "../spec/schema.ts";
import { ANY } from "../spec/schema.ts";
import { ENDING_WORDS, FAR_REACHING_WORDS, isDestructiveWord, VERB_NAMES } from "./words.ts";

/** What a value in an input could do, as far as the document tells. */
export interface InputRole {
  readonly input: Input;
  /** The schema of one value, also where the input is a list. */
  readonly schema: Schema;
  /** It holds the id of something. */
  readonly isId: boolean;
  /** What it may name. */
  readonly resource: Resource | undefined;
  /** In a creation, it may tell the server which item is meant. */
  readonly mayBeKey: boolean;
  /** Its value says what the request does. */
  readonly isVerb: boolean;
  /** It is a flag that may change other items, as `isDefault` does. */
  readonly reachesFar: boolean;
}

/** One plain value of a request outside its path. */
export interface SentValue {
  readonly role: InputRole;
  /** The input at the very place of the value, which may be one member of a list. */
  readonly input: Input;
  readonly value: unknown;
}

const rolesByProfile = new WeakMap<OperationProfile, Map<string, InputRole>>();

export function listSentValues(
  testCase: TestCase,
  profile: OperationProfile,
  context: PlanContext,
): SentValue[] {
  const { operation } = profile;
  const roles = getOrPut(rolesByProfile, profile, () => new Map<string, InputRole>());
  const sent: SentValue[] = [];
  for (const parameter of operation.parameters) {
    const value = parameter.in === "path" ? undefined : readParameter(testCase, parameter);
    if (value !== undefined && whyExempt(parameter, operation) === undefined) {
      const input = toParameterInput(parameter, context.document);
      const role = getOrPut(roles, parameterKey(parameter), () =>
        findRole(input, profile, context),
      );
      sent.push({ role, input, value });
    }
  }
  const media = findMediaType(testCase, operation) ?? operation.requestBody?.content[0];
  const visit = (value: unknown, pointer: string, shape: string): void => {
    if (!isContainer(value)) {
      const role = getOrPut(roles, `${media?.name} ${shape}`, () =>
        findRole(
          findFieldInput(
            findBorrowedSchema(operation, context.document) ?? media?.schema ?? ANY,
            shape,
            context.document,
          ),
          profile,
          context,
        ),
      );
      sent.push({ role, input: { ...role.input, key: pointer }, value });
      return;
    }
    for (const [key, member] of Object.entries(value)) {
      visit(
        member,
        childPointer(pointer, key),
        childPointer(shape, Array.isArray(value) ? 0 : key),
      );
    }
  };
  if (testCase.body !== null) {
    visit(readBody(testCase), "", "");
  }
  return sent;
}

/** A server that ignores `Content-Type` reads JSON under any label. */
export function readBody({ body }: TestCase): unknown {
  const parsed = typeof body === "string" ? tryParseJson(body) : undefined;
  return isContainer(parsed) || typeof parsed === "string" ? parsed : body;
}

export function findRole(
  input: Input,
  profile: OperationProfile,
  { catalog }: PlanContext,
): InputRole {
  const schema = toMemberSchema(input.schema);
  const plain = toPlainSchema(schema);
  const hasChoices = plain.enum !== undefined || plain.const !== undefined;
  const stated = own(catalog.listStatedBindings(profile.operation), input.key)?.resource;
  const reference = findReference(input, profile, catalog);
  const target = profile.isOnItem ? profile.steps.at(-1)?.resource : undefined;
  const isBareId = splitIdentifier(input.name).noun === "" && isTopField(input);
  const isFlag = plain.type === "boolean";
  const words = splitWords(input.name);
  return {
    input,
    schema,
    isId: !hasChoices && !isFlag && (isIdInput(input) || reference?.isStrong === true),
    resource: stated
      ? catalog.requireResource(stated, "resources.bindings")
      : (reference?.resource ?? (isBareId ? target : undefined)),
    mayBeKey: profile.makes !== undefined && isTopField(input) && !isFlag,
    isVerb: hasChoices || VERB_NAMES.has(words.at(-1) ?? ""),
    reachesFar:
      isFlag &&
      plain.default !== true &&
      (words.some((word) => FAR_REACHING_WORDS.has(word) || isDestructiveWord(word)) ||
        /\b(the default|all other|any other|previous|existing)\b/i.test(input.description)),
  };
}

/** Whether a value turns a request into one that ends or resets something. */
export function saysToEnd({ role, value }: Pick<SentValue, "role" | "value">): boolean {
  const names = splitWords(role.input.name);
  if (!role.isVerb) {
    return ENDING_WORDS.has(names.join("")) && !isOff(value);
  }
  // In a filter such as `?status=archive`, most such words are harmless.
  const isHarmful = VERB_NAMES.has(names.at(-1) ?? "")
    ? isDestructiveWord
    : (word: string) => ENDING_WORDS.has(word);
  return asList(value).some((one) => typeof one === "string" && splitWords(one).some(isHarmful));
}

/** A lax server takes any other value for `true`. */
export const isOff = (value: unknown): boolean => value === false || value === null;
