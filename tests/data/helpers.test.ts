import { expect, test } from "bun:test";
import { groupBy, lazy, memoize, sortedBy } from "../../src/data/collections.ts";
import { childPointer, percentDecode, pointerSteps } from "../../src/data/pointer.ts";
import { didYouMean } from "../../src/data/suggest.ts";
import { mapValues, own, sameValue, toCanonicalText, without } from "../../src/data/values.ts";

test("a pointer gives back the keys that it was made of", () => {
  const keys = ["/pets/{id}", "~1", "", "a~b/c"];
  expect(pointerSteps(keys.reduce(childPointer, "#"))).toEqual(keys);
});

test("text that is not well encoded is left alone", () => {
  expect(["a%20b", "100%"].map(percentDecode)).toEqual(["a b", "100%"]);
});

test("text is sorted by code unit, not by locale", () => {
  expect(sortedBy(["b", "é", "B", "a"], String)).toEqual(["B", "a", "b", "é"]);
});

test("groups keep the order of their items", () => {
  expect(Object.fromEntries(groupBy([1, 2, 3], (n) => n % 2))).toEqual({ 0: [2], 1: [1, 3] });
});

test("lazy and memoized work is done once", () => {
  let calls = 0;
  const [once, perKey, key] = [lazy(() => void calls++), memoize(() => ++calls), {}];
  expect([once(), once(), perKey(key), perKey(key), perKey({})]).toEqual([
    undefined,
    undefined,
    2,
    2,
    3,
  ]);
});

test("the keys of Object.prototype are keys like any other", () => {
  const record = JSON.parse('{"__proto__": 1, "a": 2}');
  expect(own({}, "constructor")).toBeUndefined();
  expect(JSON.stringify(mapValues(record, String))).toBe('{"__proto__":"1","a":"2"}');
  expect(Object.keys(without(record, "a"))).toEqual(["__proto__"]);
});

test.each([
  [{ a: 1, b: [2n] }, { b: [2], a: 1 }, true],
  [1, "1", false],
  [[], {}, false],
  [{ a: null }, {}, false],
])("equality and identity agree on %p and %p", (a, b, isSame) => {
  expect([sameValue(a, b), toCanonicalText(a) === toCanonicalText(b)]).toEqual([isSame, isSame]);
});

test("only a near name is suggested", () => {
  expect(didYouMean("outputdri", ["outputDir", "generator"])).toBe(' Did you mean "outputDir"?');
  expect(didYouMean("colour", ["outputDir", "generator"])).toBe("");
});
