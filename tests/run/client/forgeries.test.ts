import { afterEach, describe, expect, test } from "bun:test";
import { forge } from "../../../src/run/client/credentials/forge.ts";
import { run, stopServers } from "../support.ts";
import {
  basic,
  documentSecuredBy,
  listFailures,
  readJwtPart,
  serveGuarded,
  signJwt,
} from "./support.ts";

afterEach(stopServers);

test.each([
  ["ak_demo_7hQ2mZx81PbT", /^ak_demo_\d[a-z][A-Z]\d[a-z][A-Z][a-z]\d\d[A-Z][a-z][A-Z]$/],
  ["token 0a1b2c3d4e5f", /^token (\d[a-f]){6}$/],
  ["Bearer good", /^Bearer [a-z]{4}$/],
])("the forgery of %s has its shape", (real, shape) => {
  const forged = forge(real, "wrong-secret");
  expect(forged).toMatch(shape);
  expect(forged).not.toContain(real.slice(-4));
});

describe("a JWT", () => {
  const TOKEN = signJwt({ sub: "ada", role: "admin" });
  const ARGS = ["--header", `Authorization: Bearer ${TOKEN}`];
  const DOCUMENT = documentSecuredBy({ "/things": "bearer" });
  const hasRealClaims = ({ headers }) =>
    headers.authorization?.split(".")[1] === TOKEN.split(".")[1];
  const isUnsigned = ({ headers }) =>
    readJwtPart(headers.authorization.slice("Bearer ".length), 0).alg === "none";
  const isReal = ({ headers }) => headers.authorization === `Bearer ${TOKEN}`;

  test.each([
    ["checks the signature", isReal, []],
    [
      "checks no signature",
      (request) => hasRealClaims(request) && !isUnsigned(request),
      ["Forged"],
    ],
    [
      "takes alg: none",
      (request) => isReal(request) || (hasRealClaims(request) && isUnsigned(request)),
      ["Unsigned"],
    ],
  ])("is forged with its real claims, for a server that %s", async (_, isKnown, failures) => {
    const result = await run(DOCUMENT, serveGuarded(isKnown).url, ARGS);
    expect(listFailures(result).map((name) => name.split(" ")[0])).toEqual(failures);
    expect(result.stdout + result.read("report.json")).not.toContain(TOKEN.split(".")[1]);
  });
});

describe("a wrong password for the real user", () => {
  const DOCUMENT = documentSecuredBy({ "/a": "basic", "/b": "basic", "/c": "basic" });
  const USER = ["--user", "ada:${env:PASSWORD}"];
  const OPTIONS = { env: { PASSWORD: "hunter:22" } };
  const readLogin = ({ headers }) =>
    Buffer.from(headers.authorization?.slice(6) ?? "", "base64").toString();
  const isWrongForAda = (request) =>
    readLogin(request).startsWith("ada:") && readLogin(request) !== "ada:hunter:22";

  test.each([
    [[], 1],
    [["--shard", "1/3"], 1],
    [["--shard", "2/3"], 0],
    [["--setting", "ignoreAuthValidationRules[]=WrongPasswordAuthValidationRule"], 0],
  ])("under %j is sent %d times", async (args, times) => {
    const server = serveGuarded(({ headers }) => headers.authorization === basic("ada:hunter:22"));
    const { outcomes } = await run(DOCUMENT, server.url, [...USER, ...args], OPTIONS);
    expect([outcomes, server.requests.filter(isWrongForAda).length]).toEqual([
      ["passed confirmed"],
      times,
    ]);
  });

  test("shows a server that checks only the name", async () => {
    const server = serveGuarded((request) => readLogin(request).startsWith("ada:"));
    const result = await run(DOCUMENT, server.url, USER, OPTIONS);
    expect(listFailures(result)).toEqual(["Wrong password in Authorization header security"]);
    const wrong = server.requests.find(isWrongForAda).headers.authorization.slice(6);
    expect(result.stdout + result.read("report.json")).not.toContain(wrong);
  });
});

describe("a case about credentials", () => {
  const KEY = ["--header", "X-Key: good-key"];
  const BEARER = ["--header", "Authorization: Bearer good-token"];
  const hasKey = ({ headers }) => headers["x-key"] === "good-key";
  const hasBearer = ({ headers }) => headers.authorization === "Bearer good-token";

  test("does not get in by the credential of another operation", async () => {
    const server = serveGuarded((request) => hasKey(request) || hasBearer(request));
    const { outcomes } = await run(documentSecuredBy({ "/a": "key", "/b": "bearer" }), server.url, [
      ...KEY,
      ...BEARER,
    ]);
    expect(outcomes).toEqual(["passed confirmed"]);
  });

  test("does not get in by an Authorization header that the document does not know", async () => {
    const server = serveGuarded((request) => hasKey(request) || hasBearer(request));
    expect(listFailures(await run(documentSecuredBy({ "/a": "key" }), server.url, BEARER))).toEqual(
      [],
    );
  });

  test("keeps the Authorization header of a gateway", async () => {
    const result = await run(documentSecuredBy({ "/a": "key" }), serveGuarded(hasBearer).url, [
      ...KEY,
      ...BEARER,
    ]);
    expect(listFailures(result)).toContain("No security values provided");
  });
});
