import { afterAll, beforeAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { pointerSteps } from "../../src/data/pointer.ts";
import { run } from "../../tests/run/support.ts";
import { fixture, tempFolder } from "../../tests/support/cli.ts";
import { startServer } from "../servers.ts";
import { casesAt, failuresOf, namesOf, SHOP_CONSENT, TOOLS } from "./support.ts";

const SHOP = fixture("shop.yaml");
const SCHEMAS = "#/components/schemas";
const QUERY = "#/paths/~1products/get/parameters";
const PRODUCT = `${SCHEMAS}/Product/allOf/1/properties`;
const ORDER = `${SCHEMAS}/Order/properties`;
const UPDATE = "#/paths/~1products~1{sku}/patch/requestBody";

/** One constraint of each kind, and in each place that a value can travel. */
const REMOVED = [
  `${QUERY}/2/required`,
  `${QUERY}/0/schema/maximum`,
  `${QUERY}/4/schema/format`,
  `${QUERY}/5/schema/enum`,
  `${QUERY}/8/schema/format`,
  "#/paths/~1products~1{sku}/parameters/0/schema/pattern",
  "#/paths/~1orders/post/parameters/0/schema/minLength",
  "#/paths/~1newsletter/post/requestBody/content/application~1x-www-form-urlencoded/schema/properties/age/minimum",
  `${UPDATE}/content/application~1json/schema/minProperties`,
  `${SCHEMAS}/Order/additionalProperties`,
  `${SCHEMAS}/Money/properties/amount/multipleOf`,
  `${SCHEMAS}/Card/required/2`,
  `${SCHEMAS}/Named/properties/title/maxLength`,
  `${SCHEMAS}/Category/properties/rank/format`,
  `${PRODUCT}/tags/uniqueItems`,
  `${PRODUCT}/tags/maxItems`,
  `${PRODUCT}/attributes/maxProperties`,
  `${ORDER}/lines/minItems`,
  `${ORDER}/lines/items/properties/gift/type`,
];

function shopWithout(pointer) {
  const document = parse(readFileSync(SHOP, "utf8"));
  if (pointer === undefined) {
    return JSON.stringify(document);
  }
  const steps = pointerSteps(pointer);
  const key = steps.pop();
  const parent = steps.reduce((node, step) => node[step], document);
  if (Array.isArray(parent)) {
    parent.splice(Number(key), 1);
  } else {
    delete parent[key];
  }
  return JSON.stringify(document);
}

let server = null;
beforeAll(async () => {
  const documents = REMOVED.map((pointer, i) => [`without-${i}.json`, shopWithout(pointer)]);
  const folder = tempFolder({ "whole.json": shopWithout(), ...Object.fromEntries(documents) });
  const command = ["node", join(import.meta.dir, "express-server.cjs"), folder];
  server = await startServer(command, { NODE_PATH: join(TOOLS, "node_modules") });
}, 120_000);
afterAll(() => server?.stop());

const runAt = (base, ...args) =>
  run(SHOP, `${server.url}/${base}`, [...SHOP_CONSENT, "--timeout", "60", ...args]);

test("express-openapi-validator passes every case of the shop, the boundaries too", async () => {
  const result = await runAt("whole", "--setting", "includeBoundaryCases=true");
  expect(result.stdout).not.toContain("FAILED");
  expect([result.outcomes, result.code]).toEqual([["passed confirmed", "skipped held-back"], 0]);
  // Each of these could remove another line than the named one.
  expect(namesOf(result.cases.filter(({ verdict }) => verdict === "skipped"))).toEqual([
    "Invalid Path line parameter: Integer Breaking",
    "Valid Path line parameter: At Maximum",
    "Valid Path line parameter: At Minimum",
  ]);
});

test.each(REMOVED)("without %s, exactly its cases fail", async (pointer) => {
  const result = await runAt(`without-${REMOVED.indexOf(pointer)}`);
  expect(failuresOf(result)).not.toBeEmpty();
  // Express reads a missing JSON body as `{}`, which only `minProperties` keeps out of this operation.
  const alsoFailing = pointer.endsWith("/minProperties")
    ? ["Required Request Body is missing"]
    : [];
  expect(namesOf(failuresOf(result))).toEqual([
    ...namesOf(casesAt(result, pointer)),
    ...alsoFailing,
  ]);
});
