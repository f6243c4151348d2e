import { isObject, own, setOwn } from "../data/values.ts";

/** The places in the config where a value to send begins. `*` stands for any key. */
const VALUE_PLACES = [
  ["testGenerationSettings", "validValues", "*", "*"],
  ["resources", "bindings", "*", "*", "value"],
];

/** A later layer wins: maps merge deeply, and lists replace. */
export function mergeLayers(layers: readonly unknown[]): unknown {
  return layers.reduce((base, layer) => mergeDeeply(base, layer, []), {});
}

/** A key without a value, which YAML reads as null, counts as not given, but in a value to send. */
function mergeDeeply(base: unknown, layer: unknown, keys: readonly string[]): unknown {
  if (layer === undefined || (layer === null && !isInValue(keys))) {
    return base;
  }
  if (!isObject(layer)) {
    return layer;
  }
  const merged = isObject(base) ? { ...base } : {};
  for (const [key, given] of Object.entries(layer)) {
    const value = mergeDeeply(own(merged, key), given, [...keys, key]);
    if (value !== undefined) {
      setOwn(merged, key, value);
    }
  }
  return merged;
}

function isInValue(keys: readonly string[]): boolean {
  return VALUE_PLACES.some(
    (place) =>
      keys.length >= place.length && place.every((key, i) => key === "*" || key === keys[i]),
  );
}
