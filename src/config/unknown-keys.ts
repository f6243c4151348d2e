import type * as v from "valibot";
import { valueUnder } from "../data/pointer.ts";
import { didYouMean, isMisspelling } from "../data/suggest.ts";
import { isObject } from "../data/values.ts";
import { findFirstProblem, listKnownKeys } from "./parse-options.ts";

/** These sections steer requests to a live API, and no other tool's config has them. */
const STRICT_SECTIONS = ["run", "resources"];

/**
 * The Kotlin tool passes over keys that it does not know, so its users' files have some. This
 * deletes each from `content`, and reports it. A misspelt key stays, and is then refused: its
 * author expects it to have an effect.
 */
export function dropUnknownKeys(
  schema: v.GenericSchema,
  content: unknown,
  report: (message: string) => void,
): void {
  for (;;) {
    const problem = findFirstProblem(schema, content);
    if (problem?.kind !== "unknown-key") {
      return;
    }
    const key = problem.keys.at(-1) ?? "";
    const path = problem.keys.slice(0, -1);
    const section = valueUnder(content, path);
    const knownKeys = listKnownKeys(schema, path);
    if (
      !isObject(section) ||
      !Object.hasOwn(section, key) ||
      STRICT_SECTIONS.includes(path[0] ?? "")
    ) {
      return;
    }
    if (knownKeys.some((known) => isMisspelling(key, known))) {
      return;
    }

    delete section[key];
    const hint = suggestOtherSection(schema, key) ?? didYouMean(key, knownKeys);
    report(`unknown key "${problem.keys.join(".")}" is ignored.${hint}`);
  }
}

/** Wrong indentation puts a known key into another section. */
function suggestOtherSection(schema: v.GenericSchema, key: string): string | undefined {
  const topLevelKeys = listKnownKeys(schema, []);
  if (topLevelKeys.includes(key)) {
    return ` Did you mean "${key}" at the top level?`;
  }
  const section = topLevelKeys.find((name) => listKnownKeys(schema, [name]).includes(key));
  return section && ` Did you mean "${section}.${key}"?`;
}
