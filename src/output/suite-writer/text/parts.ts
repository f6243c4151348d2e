import { isContainer, isObject } from "../../../data/values.ts";

/** The parts of a map or list, each under what identifies it. */
export type Parts = Map<string, unknown>;

/** The parts before and after a change, where a value can be changed part by part. */
export function partsToCompare(before: unknown, after: unknown): [old: Parts, now: Parts] | undefined {
  if (!isContainer(before) || !isContainer(after) || Array.isArray(before) !== Array.isArray(after)) return undefined;
  const [old, now] = [splitIntoParts(before), splitIntoParts(after)];
  return old.size > 0 && now.size > 0 ? [old, now] : undefined;
}

/** An item of a list is known by its `name`, and by how many before it have the same. */
function splitIntoParts(value: object): Parts {
  if (!Array.isArray(value)) return new Map(Object.entries(value).filter(([, part]) => part !== undefined));
  const counts = new Map<string, number>();
  return new Map(
    value.map((item) => {
      const name = isObject(item) && !isContainer(item.name) ? String(item.name) : "";
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${counts.get(name)} ${name}`, item];
    }),
  );
}
