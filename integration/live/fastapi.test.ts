import { afterAll, beforeAll, expect, test } from "bun:test";
import { join } from "node:path";
import { run } from "../../tests/run/support.ts";
import { startServer } from "../servers.ts";
import { casesAt, failuresOf, namesOf, TOOLS } from "./support.ts";

const SCHEMAS = "#/components/schemas";
const QUERY = "#/paths/~1stays/get/parameters";

/** The constraints that fastapi_server.py can leave out, and where its document has them. */
const REMOVED = {
  security: "#/paths/~1stays~1{number}/put/security",
  required: `${SCHEMAS}/Stay/required/1`,
  type: `${SCHEMAS}/Room/properties/balcony/type`,
  enum: `${QUERY}/2/schema/enum`,
  const: `${SCHEMAS}/Cash/properties/currency/const`,
  minimum: `${SCHEMAS}/Room/properties/beds/minimum`,
  maximum: `${QUERY}/1/schema/maximum`,
  exclusiveMinimum: `${SCHEMAS}/Room/properties/rate/exclusiveMinimum`,
  multipleOf: `${SCHEMAS}/Room/properties/rate/multipleOf`,
  minLength: `${SCHEMAS}/Stay/properties/guest/minLength`,
  maxLength: `${QUERY}/0/schema/maxLength`,
  pattern: `${SCHEMAS}/Card/properties/number/pattern`,
  format: `${QUERY}/5/schema/format`,
  minItems: `${SCHEMAS}/Stay/properties/rooms/minItems`,
  maxItems: `${SCHEMAS}/Stay/properties/rooms/maxItems`,
  maxProperties: `${SCHEMAS}/Stay/properties/wishes/maxProperties`,
  additionalProperties: `${SCHEMAS}/Stay/additionalProperties`,
};

let server = null;
beforeAll(async () => {
  server = await startServer([
    join(TOOLS, "python/bin/python"),
    "-B",
    join(import.meta.dir, "fastapi_server.py"),
  ]);
}, 120_000);
afterAll(() => server?.stop());

const runAt = (base, ...args) =>
  run(`${server.url}/whole/openapi.json`, `${server.url}/${base}`, [
    ...["--allow-writes", "--timeout", "60", "--header", "X-Key: open-sesame"],
    ...args,
  ]);

test("a FastAPI app passes every case of the document that it emits, the boundaries too", async () => {
  const result = await runAt("whole", "--setting", "includeBoundaryCases=true");
  expect(result.stdout).not.toContain("FAILED");
  // The smallest number of a stay could be somebody's, so that write is held back.
  const others = result.cases.filter(({ cause }) => cause !== "confirmed");
  expect([others.map(({ cause, sent }) => [cause, sent]), result.code]).toEqual([
    [["held-back", "path parameter number = 1"]],
    0,
  ]);
});

test.each(Object.entries(REMOVED))(
  "without its %s, exactly the cases of %s fail",
  async (name, pointer) => {
    const result = await runAt(`without-${name}`);
    expect(failuresOf(result)).not.toBeEmpty();
    expect(namesOf(failuresOf(result))).toEqual(namesOf(casesAt(result, pointer)));
  },
);
