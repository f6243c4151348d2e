import { expect, test } from "bun:test";
import { TextSet } from "../../src/data/text-set.ts";

const COUNT = 50_000;

test("a set has each of its members, and none of their close neighbours", () => {
  const set = new TextSet(COUNT, (index) => `pot ${2 * index}`);
  const numbers = Array.from({ length: 2 * COUNT }, (_, number) => number);
  expect(numbers.filter((number) => set.has(`pot ${number}`) !== (number % 2 === 0))).toEqual([]);
  expect(set.hasRepeats).toBe(false);
});

test("a set notices a repeat, and an empty one has nothing", () => {
  expect(new TextSet(3, (index) => ["a", "b", "a"][index]).hasRepeats).toBe(true);
  expect(new TextSet(0, () => "").has("")).toBe(false);
});
