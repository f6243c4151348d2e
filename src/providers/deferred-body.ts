import type { TestCase } from "../model/test-case.ts";

// A wide body has many cases, and a copy of it in each would take memory by the square of its
// width. So such a case keeps only the recipe for its body. Whoever reads `body` gets an ordinary
// property, which stays from then on. Our own code reads a case through `snapshotCase`, whose body
// goes as soon as it has been written or sent.

const recipes = new WeakMap<TestCase, () => unknown>();

/**
 * Makes the case build its body when that is first read. It changes the case, and gives it back.
 */
export function deferBody(testCase: TestCase, buildBody: () => unknown): TestCase {
  let body: unknown;
  const settle = (value: unknown): void => {
    body = value;
    recipes.delete(testCase);
    // This fails on a case that its user has frozen, and the getter then goes on giving the same
    // body.
    Reflect.defineProperty(testCase, "body", { value, writable: true });
  };
  const get = (): unknown => {
    if (recipes.has(testCase)) {
      settle(buildBody());
    }
    return body;
  };
  recipes.set(testCase, buildBody);
  return Object.defineProperty(testCase, "body", { get, set: settle });
}

/** A copy of the case. A body that is not built yet stays that way in both. */
export function copyCase(testCase: TestCase): TestCase {
  const buildBody = recipes.get(testCase);
  return buildBody ? deferBody(copyWithBody(testCase, null), buildBody) : { ...testCase };
}

/**
 * The case as plain data, for a moment's use. The case itself does not keep a body that is built
 * for this.
 */
export function snapshotCase<T extends object>(testCase: T): T {
  const buildBody = recipes.get(testCase as TestCase);
  return buildBody ? copyWithBody(testCase, buildBody()) : testCase;
}

function copyWithBody<T extends object>(testCase: T, body: unknown): T {
  const keys = Object.keys(testCase) as (keyof T)[];
  return Object.fromEntries(keys.map((key) => [key, key === "body" ? body : testCase[key]])) as T;
}
