import { expect, test } from "bun:test";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import * as fc from "fast-check";
import { resolveConfig } from "../../src/config/config.ts";
import { createContainer } from "../../src/container.ts";
import { stringifyJson } from "../../src/data/json.ts";
import { createScope } from "../../src/jobs/job.ts";
import { RuleSet } from "../../src/rules/rule-set.ts";
import { forBody } from "../support/generate.ts";
import { randomSchema } from "../support/random-schemas.ts";

function oracleFor(schema) {
  const ajv = addFormats(new Ajv({ strict: false, validateSchema: false, meta: false }));
  // ajv-formats lets every integer pass as an int64. As a double, the first value past either end is the end itself.
  ajv.addFormat("int64", { type: "number", validate: (value) => Math.abs(value) < 2 ** 63 });
  ajv.addFormat("int8", { type: "number", validate: (value) => value >= -128 && value <= 127 });
  const accepts = ajv.compile(schema);
  return (text) => accepts(JSON.parse(text));
}

test("on random schemas an independent validator accepts the valid cases, refuses the others, and two runs agree", async () => {
  const used = new Set();
  const tally = { schemas: 0, withValidCase: 0 };
  const settings = { includeValidCase: true, includeBoundaryCases: true };
  const property = fc.asyncProperty(randomSchema, async (schema) => {
    const { cases, report, valid } = await forBody(schema, { settings });
    const accepts = oracleFor(schema);
    expect(report.errors).toEqual([]);
    for (const { name, request, expectedStatusCode, evidence, rule } of cases) {
      if (rule?.includes(".providers.")) {
        continue;
      }
      expect([name, request.body, accepts(request.body)]).toEqual([
        name,
        request.body,
        expectedStatusCode < 400,
      ]);
      used.add(evidence?.rule).add(rule);
    }
    const again = await forBody(structuredClone(schema), { settings });
    expect(stringifyJson(again.suites.map(({ suite }) => suite.testCases))).toBe(
      stringifyJson([cases.map(({ request, evidence, ...testCase }) => testCase)]),
    );
    tally.schemas++;
    if (valid) {
      tally.withValidCase++;
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 7),
    numRuns: Number(process.env.RUNS ?? 600),
  });

  const { simple, boundary } = createScope(createContainer(), resolveConfig()).resolve(RuleSet).all;
  expect([...simple, ...boundary].map(({ id }) => id).filter((id) => !used.has(id))).toEqual([]);
  expect(tally.withValidCase / tally.schemas).toBeGreaterThan(0.7);
});
