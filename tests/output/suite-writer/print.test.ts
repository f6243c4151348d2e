import { expect, test } from "bun:test";
import { printEntry, printSuiteEntry } from "../../../src/output/suite-writer/text/print.ts";

const suite = {
  path: "/v0",
  testCases: Array.from({ length: 70 }, (_, i) => ({ name: `case ${i}`, body: [0, 2n ** 63n] })),
};

test.each([
  { format: "JSON", indent: "    " },
  { format: "JSON", indent: "" },
  { format: "YAML", indent: "" },
])("a large suite is printed in pieces that make up the whole: %j", (style) => {
  const pieces = [...printSuiteEntry("op0", suite, style)];
  expect(pieces.join("")).toBe(printEntry("op0", suite, style));
  expect(pieces.length).toBeGreaterThan(3);
});
