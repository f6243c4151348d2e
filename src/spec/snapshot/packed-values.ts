import { isContainer, isNumeric, isObject, type JsonObject, setOwn } from "../../data/values.ts";
import { findSpelling, parsePlainScalar, rememberSpelling } from "../../parsing/scalars.ts";

// JSON alone would lose big integers, the spelling of `1.10`, and which parts are one and the same
// by a YAML alias. So in the packed form every list starts with a word that says what it stands for.

const NOT_FINITE = new Map([
  ["Infinity", ".inf"],
  ["-Infinity", "-.inf"],
  ["NaN", ".nan"],
]);

export function packValue(root: unknown): unknown {
  const numbers = new Map<object, number>();
  const packPart = (holder: object, key: string): unknown => {
    const value = (holder as JsonObject)[key];
    if (isNumeric(value)) {
      const spelling = findSpelling(holder, key);
      const isPlain = Number.isFinite(value) && spelling === String(value);
      return isPlain ? value : ["number", NOT_FINITE.get(spelling) ?? spelling];
    }
    if (!isContainer(value)) {
      return value;
    }
    if (numbers.has(value)) {
      return ["same", numbers.get(value)];
    }
    numbers.set(value, numbers.size);
    const parts = Object.keys(value).map((inner) => [inner, packPart(value, inner)] as const);
    return Array.isArray(value)
      ? ["list", ...parts.map(([, part]) => part)]
      : Object.fromEntries(parts);
  };
  return packPart({ root }, "root");
}

export function unpackValue(packed: unknown): unknown {
  const containers: object[] = [];
  const fill = (holder: object, parts: object): object => {
    containers.push(holder);
    for (const [key, part] of Object.entries(parts)) {
      setOwn(holder as JsonObject, key, unpackPart(part, holder, key));
    }
    return holder;
  };
  const unpackPart = (part: unknown, holder: object, key: string): unknown => {
    if (!Array.isArray(part)) {
      return isObject(part) ? fill({}, part) : part;
    }
    const [kind, first] = part;
    if (kind === "number") {
      rememberSpelling(holder, key, first);
      return parsePlainScalar(first);
    }
    return kind === "same" ? containers[first] : fill([], part.slice(1));
  };
  return unpackPart(packed, {}, "");
}
