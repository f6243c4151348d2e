import { expect, test } from "bun:test";
import { parseAssignments } from "../../src/config/assignments.ts";

test.each([
  [["a.b=1", "a.c=x=y"], { a: { b: "1", c: "x=y" } }],
  [["a[]=1", "a[]=2"], { a: ["1", "2"] }],
  [["a\\.b="], { "a.b": "" }],
  [
    ["includeOperations./v1.0/users/{id}[]=GET"],
    { includeOperations: { "/v1.0/users/{id}": ["GET"] } },
  ],
  [["ignoreTestCases./v1.0/a.json.GET=*"], { ignoreTestCases: { "/v1.0/a.json": { GET: "*" } } }],
])("%j", (assignments, expected) => {
  expect(parseAssignments(assignments, "--setting")).toEqual(expected);
});

test("a key cannot reach the prototype", () => {
  expect(Object.keys(parseAssignments(["__proto__.polluted=1"], "--setting"))).toEqual([
    "__proto__",
  ]);
  expect({}.polluted).toBeUndefined();
});

test("a fault names the flag", () => {
  expect(() => parseAssignments(["a"], "--setting")).toThrow('--setting takes key=value, not "a".');
  expect(() => parseAssignments(["a=1", "a.b=2"], "--setting")).toThrow(
    '--setting a.b: "a" already has a value',
  );
});
