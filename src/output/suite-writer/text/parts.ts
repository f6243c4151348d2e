import { isContainer, isObject } from "../../../data/values.ts";

/**
 * The members of a map by their keys, or the items of a list by ids that survive a change of order.
 */
type Parts = ReadonlyMap<string, unknown>;

export interface ComparedParts {
  readonly before: Parts;
  readonly after: Parts;
}

/**
 * Splits two maps or two lists into their parts. It gives nothing where the value can only be
 * replaced whole.
 */
export function splitForComparison(before: unknown, after: unknown): ComparedParts | undefined {
  if (
    !isContainer(before) ||
    !isContainer(after) ||
    Array.isArray(before) !== Array.isArray(after)
  ) {
    return undefined;
  }
  const parts = { before: splitIntoParts(before), after: splitIntoParts(after) };
  return parts.before.size > 0 && parts.after.size > 0 ? parts : undefined;
}

/** The id of a list item is its `name`, with a count that tells items of the same name apart. */
function splitIntoParts(value: object): Parts {
  if (!Array.isArray(value)) {
    return new Map(Object.entries(value).filter(([, part]) => part !== undefined));
  }
  const counts = new Map<string, number>();
  const parts = new Map<string, unknown>();
  for (const item of value) {
    const name = isObject(item) && !isContainer(item.name) ? String(item.name) : "";
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    parts.set(`${count} ${name}`, item);
  }
  return parts;
}
