import { isContainer, isNumeric, mapValues } from "../data/values.ts";
import { spellingOf } from "../parsing/scalars.ts";

/** Below this depth of the config lie the parts of a `validValues` value, whose types are the user's to give. */
const DEEPEST_SETTING = 4;

/** YAML makes 123 of the token `0123`, and 1.1 of the version `1.10`. Every setting takes text, so these stay text. */
export function keepSpellings(content: unknown, depth = 1): unknown {
  if (!isContainer(content) || depth > DEEPEST_SETTING) return content;
  const kept = (value: unknown, key: string | number): unknown => {
    if (!isNumeric(value)) return keepSpellings(value, depth + 1);
    const written = spellingOf(content, key);
    return written === String(value) ? value : written;
  };
  return Array.isArray(content) ? content.map(kept) : mapValues(content, kept);
}
