import * as v from "valibot";
import { didYouMean } from "../data/suggest.ts";
import { isObject, own } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import { describeValue } from "./fields.ts";

type Issue = v.BaseIssue<unknown>;

/** What is wrong with some options. `keys` leads from their root to the place. */
export type OptionProblem =
  | { readonly kind: "unknown-key"; readonly keys: readonly string[] }
  | { readonly kind: "wrong-value"; readonly keys: readonly string[]; readonly issue: Issue };

/**
 * Checks options against their schema and fills in the defaults. `source` names them in the error.
 */
export function parseOptions<T extends v.GenericSchema>(
  schema: T,
  input: unknown,
  source: string,
): v.InferOutput<T> {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) {
    return result.output;
  }
  throw new UsageError(`${source}: ${describeProblem(readProblem(result.issues[0], []), schema)}`);
}

export function findFirstProblem(
  schema: v.GenericSchema,
  input: unknown,
): OptionProblem | undefined {
  const result = v.safeParse(schema, input, { abortEarly: true });
  return result.success ? undefined : readProblem(result.issues[0], []);
}

/** The keys that a valibot schema allows in the map at this path. */
export function listKnownKeys(schema: unknown, path: readonly string[]): string[] {
  if (!isObject(schema)) {
    return [];
  }
  const [first, ...rest] = path;
  if (isObject(schema.entries)) {
    return first === undefined
      ? Object.keys(schema.entries)
      : listKnownKeys(own(schema.entries, first), rest);
  }
  if (schema.type === "record") {
    return listKnownKeys(schema.value, rest);
  }
  const innerSchemas = [schema.wrapped, schema.pipe, schema.options].flat();
  return innerSchemas.flatMap((inner) => listKnownKeys(inner, path));
}

/** A union reports itself, though the problem is often deep in one of its options. */
function readProblem(issue: Issue, outerKeys: readonly string[]): OptionProblem {
  const keys = [...outerKeys, ...(issue.path ?? []).map((step) => String(step.key))];
  const deeper = issue.issues?.find(
    (inner) => (inner.path?.length ?? 0) > 0 && inner.path !== issue.path,
  );
  if (deeper) {
    return readProblem(deeper, keys);
  }
  return issue.expected === "never"
    ? { kind: "unknown-key", keys }
    : { kind: "wrong-value", keys, issue };
}

function describeProblem(problem: OptionProblem, schema: v.GenericSchema): string {
  const { keys } = problem;
  const name = keys.join(".");
  if (problem.kind === "unknown-key") {
    const hint = didYouMean(keys.at(-1) ?? "", listKnownKeys(schema, keys.slice(0, -1)));
    return `unknown key "${name}".${hint}`;
  }
  const subject = name === "" ? "the content" : `"${name}"`;
  return `${subject} must be ${problem.issue.message}, not ${describeValue(problem.issue.input)}.`;
}
