import { isContainer, isNumeric, mapValues } from "../data/values.ts";
import { findSpelling } from "../parsing/scalars.ts";

/**
 * Only the inside of a value in `validValues` lies deeper, and there a number is meant as a number.
 */
const DEEPEST_SETTING = 4;

/**
 * YAML makes 123 of the token `0123`, and 1.1 of the version `1.10`. Every setting takes text, so
 * these stay text.
 */
export function keepSpellings(content: unknown, depth = 1): unknown {
  if (!isContainer(content) || depth > DEEPEST_SETTING) {
    return content;
  }
  const restore = (value: unknown, key: string | number): unknown => {
    if (!isNumeric(value)) {
      return keepSpellings(value, depth + 1);
    }
    const written = findSpelling(content, key);
    return written === String(value) ? value : written;
  };
  return Array.isArray(content) ? content.map(restore) : mapValues(content, restore);
}
