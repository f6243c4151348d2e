/** Orders text by UTF-16 code unit, which no locale changes. */
export function compareText(a: string, b: string): number {
  if (a < b) {
    return -1;
  }
  return a > b ? 1 : 0;
}

export function sortedBy<T>(items: Iterable<T>, key: (item: T) => string): T[] {
  return [...items].sort((a, b) => compareText(key(a), key(b)));
}

interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function getOrPut<K, V>(store: Store<K, V>, key: K, make: () => V): V {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, key: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    getOrPut(groups, key(item), (): T[] => []).push(item);
  }
  return groups;
}

/** Remembers a pure function's result for as long as its argument lives. */
export function memoize<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => {
    let value = results.get(key);
    if (value === undefined) {
      value = compute(key);
      results.set(key, value);
    }
    return value;
  };
}

const MOST_REMEMBERED_TEXTS = 20_000;

/** Remembers a pure function's results for recent texts. */
export function memoizeText<V>(compute: (text: string) => V): (text: string) => V {
  const results = new Map<string, V>();
  return (text) => {
    if (results.size > MOST_REMEMBERED_TEXTS) {
      results.clear();
    }
    return results.get(text) ?? getOrPut(results, text, () => compute(text));
  };
}

export function lazy<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/**
 * The first item that passes the test. Unlike an array's `find`, it takes no more from a generator
 * than it needs.
 */
export function findIn<T>(
  items: Iterable<T>,
  accepts: (item: T) => boolean = () => true,
): T | undefined {
  for (const item of items) {
    if (accepts(item)) {
      return item;
    }
  }
  return undefined;
}
