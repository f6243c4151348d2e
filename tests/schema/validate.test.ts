import { expect, test } from "bun:test";
import Ajv from "ajv/dist/2020.js";
import * as fc from "fast-check";
import { add, isMultiple } from "../../src/schema/decimal.ts";
import { CERTAIN, findHighestCertainty } from "../../src/schema/validation/fault.ts";
import { validate } from "../../src/schema/validation/validate.ts";
import { readLoneSchema } from "../../src/spec/read-lone-schema.ts";
import { randomSchema } from "../support/random-schemas.ts";

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(null, true, 0, 1, 3, 0.5, -7, "", "a", "x", "AB-1"),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("a", "b", "c", "kind", "x-1"), tie("value"), {
      maxKeys: 3,
      noNullPrototype: true,
    }),
  ),
}));

test("wherever the validator is certain, ajv agrees", async () => {
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false });
  const withoutFormats = randomSchema.map((schema) =>
    JSON.parse(JSON.stringify(schema, (key, node) => (key === "format" ? undefined : node))),
  );
  const verdicts = new Set();
  const property = fc.asyncProperty(
    withoutFormats,
    fc.array(value, { minLength: 20, maxLength: 20 }),
    (written, values) => {
      const [schema, accepts] = [readLoneSchema(written), ajv.compile(written)];
      for (const one of values) {
        const certainty = findHighestCertainty(validate(schema, one));
        verdicts.add(certainty);
        if (certainty === 0 || certainty === CERTAIN) {
          expect([one, accepts(one)]).toEqual([one, certainty === 0]);
        }
      }
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 150 });
  expect([...verdicts]).toEqual(expect.arrayContaining([0, CERTAIN]));
});

test("numbers are judged as they are written", () => {
  expect([isMultiple(0.58, 0.01), isMultiple(0.585, 0.01), isMultiple(1e21, 1e-7)]).toEqual([
    true,
    false,
    true,
  ]);
  expect([add(0.1, 0.2), add(Number.MAX_SAFE_INTEGER, 2)]).toEqual([0.3, 9007199254740993n]);
});
