import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import type * as v from "valibot";
import { isObject, mapValues } from "../../src/data/values.ts";

/** A valibot schema or action, as far as its parts are looked at here. */
interface Step {
  readonly kind: string;
  readonly type: string;
  readonly pipe?: readonly Step[];
  readonly options?: readonly unknown[];
  readonly requirement?: unknown;
  readonly message?: unknown;
}

/** The JSON Schema of what a user may write, as opposed to what it is turned into. */
export function describeInput(schema: v.GenericSchema): JsonSchema {
  const { $schema: _, ...described } = toJsonSchema(simplified(schema) as v.GenericSchema, {
    overrideSchema: ({ valibotSchema }) => ownSchema(valibotSchema as Step),
    overrideAction: ({ valibotAction, jsonSchema }) => {
      const keywords = ownKeywords(valibotAction as Step);
      return keywords && { ...jsonSchema, ...keywords };
    },
  });
  return described;
}

const flattened = (step: Step): Step[] => step.pipe?.flatMap(flattened) ?? [step];

/** The converter takes one schema in a pipe, and no transformation or bigint. */
function simplified(part: unknown): unknown {
  if (Array.isArray(part)) {
    return part.filter((option) => option?.type !== "bigint").map(simplified);
  }
  if (!isObject(part) || part.kind !== "schema") {
    return part;
  }
  if (part.pipe === undefined) {
    const inner = (value: unknown, key: string): unknown => {
      if (key === "entries" && isObject(value)) {
        return mapValues(value, simplified);
      }
      return key === "default" ? value : simplified(value);
    };
    return mapValues(part, inner);
  }
  const steps = flattened(part as unknown as Step);
  // A list is what is left once a lone item, or text with commas, has been turned into one.
  const isNarrowing = (step: Step, i: number): boolean =>
    step.kind === "schema" && (i === 0 || step.type !== "array");
  const last = steps.findLastIndex(isNarrowing);
  const actions = steps
    .slice(last)
    .filter(({ kind }) => kind === "validation" || kind === "metadata");
  const schema = simplified(steps[last]) as object;
  return { ...schema, pipe: [schema, ...actions] };
}

const inAnyCase = (source: string): string =>
  source.replace(/\\.|[a-z]/gi, (found) =>
    found.length > 1 ? found : `[${found.toUpperCase()}${found.toLowerCase()}]`,
  );

function ownSchema({ type, options = [], message }: Step): JsonSchema | undefined {
  if (type === "custom") {
    return message === "a map" ? { type: "object" } : {};
  }
  const isChoice = type === "picklist" && String(message).startsWith("one of");
  if (!isChoice) {
    return undefined;
  }
  return {
    anyOf: [
      { enum: options as string[] },
      { type: "string", pattern: `^(${inAnyCase(options.join("|"))})$` },
    ],
  };
}

/** Most fields take a number or its text, so these keywords must not settle the type. */
function ownKeywords({ type, requirement }: Step): JsonSchema | undefined {
  if (type === "integer") {
    return { type: undefined, multipleOf: 1 };
  }
  if (type === "non_empty") {
    return { minLength: 1 };
  }
  if (type === "min_value") {
    return { minimum: requirement as number };
  }
  if (type === "max_value") {
    return {
      maximum: requirement === Number.MAX_SAFE_INTEGER ? undefined : (requirement as number),
    };
  }
  if (type === "check" || type === "url") {
    return {};
  }
  if (type !== "regex" || !(requirement instanceof RegExp)) {
    return undefined;
  }
  return { pattern: requirement.ignoreCase ? inAnyCase(requirement.source) : requirement.source };
}
