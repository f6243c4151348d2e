import { afterEach, expect, test } from "bun:test";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, serve, stopServers } from "../support.ts";
import { runStudio } from "./support.ts";

afterEach(stopServers);

test("a case about another branch of a union keeps that branch when it gets real values", async () => {
  const branch = (kind, field) => ({
    type: "object",
    required: ["kind", field],
    properties: { kind: { enum: [kind] }, [field]: { type: "string" } },
  });
  const payment = { oneOf: [branch("card", "name"), branch("transfer", "account")] };
  const requestBody = jsonBody({ type: "object", required: ["payment"], properties: { payment } });
  const api = serve(() => 200);
  const { operations } = await runStudio(
    api,
    { allowWrites: true },
    { document: documentWith({ requestBody }) },
  );
  const withoutKind = operations[0].cases.filter(({ name }) => name.includes("Properties kind"));
  expect(
    withoutKind.map(({ request }) => Object.keys(JSON.parse(request.body).payment)).sort(),
  ).toEqual([["account"], ["name"]]);
});
