import * as v from "valibot";
import { didYouMean } from "../data/suggest.ts";
import { isObject, own } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import { describeValue } from "./fields.ts";

/** Checks options against their schema and fills in the defaults. `where` names them in the error. */
export function parseOptions<T extends v.GenericSchema>(schema: T, input: unknown, where: string): v.InferOutput<T> {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const { issue, keys } = innermost(result.issues[0], []);
  const name = keys.join(".");
  if (issue.expected === "never") {
    const hint = didYouMean(keys.at(-1) ?? "", knownKeys(schema, keys.slice(0, -1)));
    throw new UsageError(`${where}: unknown key "${name}".${hint}`);
  }
  const subject = name === "" ? "the content" : `"${name}"`;
  throw new UsageError(`${where}: ${subject} must be ${issue.message}, not ${describeValue(issue.input)}.`);
}

/** A union reports itself, though the fault is often deep in one of its options. */
function innermost(issue: v.BaseIssue<unknown>, outer: string[]): { issue: v.BaseIssue<unknown>; keys: string[] } {
  const keys = [...outer, ...(issue.path ?? []).map((step) => String(step.key))];
  const deeper = issue.issues?.find((inner) => (inner.path?.length ?? 0) > 0 && inner.path !== issue.path);
  return deeper ? innermost(deeper, keys) : { issue, keys };
}

function knownKeys(schema: unknown, path: readonly string[]): string[] {
  if (!isObject(schema)) return [];
  const [first, ...rest] = path;
  if (isObject(schema.entries)) {
    return first === undefined ? Object.keys(schema.entries) : knownKeys(own(schema.entries, first), rest);
  }
  if (schema.type === "record") return knownKeys(schema.value, rest);
  return [schema.wrapped, schema.pipe, schema.options].flat().flatMap((inner) => knownKeys(inner, path));
}
