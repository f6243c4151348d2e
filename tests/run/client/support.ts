import { createServer } from "node:net";
import { TestGenerationRunner } from "../../../src/index.ts";
import { documentWith } from "../../support/generate.ts";
import { hasValidLimit, LIMIT, serve } from "../support.ts";

const SECURITY_SCHEMES = {
  key: { type: "apiKey", in: "header", name: "X-Key" },
  basic: { type: "http", scheme: "basic" },
  bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT" },
  session: { type: "apiKey", in: "cookie", name: "session" },
};

export const READ = documentWith({ parameters: [LIMIT] }, { method: "get" });

/** A document with one read for each key of `securityByPath`, under the scheme that its value names. */
export function documentSecuredBy(securityByPath) {
  const describe = (id) => ({
    get: {
      parameters: [LIMIT],
      security: [{ [id]: [] }],
      responses: { 200: { description: "ok" } },
    },
  });
  return {
    openapi: "3.0.3",
    info: { title: "Things", version: "1" },
    paths: Object.fromEntries(
      Object.entries(securityByPath).map(([path, id]) => [path, describe(id)]),
    ),
    components: { securitySchemes: SECURITY_SCHEMES },
  };
}

export const judgeLimit = (request) => (hasValidLimit(request) ? 200 : 400);

/** A correct server for such a document, which lets in the requests that `isKnown` takes. */
export const serveGuarded = (isKnown, options) =>
  serve((request) => (isKnown(request) ? judgeLimit(request) : 401), options);

export const basic = (login) => `Basic ${btoa(login)}`;

const encodePart = (content) => Buffer.from(JSON.stringify(content)).toString("base64url");

export function signJwt(claims) {
  const signed = `${encodePart({ alg: "HS256", typ: "JWT" })}.${encodePart(claims)}`;
  return `${signed}.${new Bun.CryptoHasher("sha256", "key").update(signed).digest("base64url")}`;
}

export const readJwtPart = (token, index) =>
  JSON.parse(Buffer.from(token.split(".")[index], "base64url").toString());

/** The arguments and files that give a run this `run` section. */
export const withRunConfig = (settings, env = {}) => [
  ["--config-file", "config.json"],
  { env, files: { "config.json": JSON.stringify({ run: settings }) } },
];

/** Runs in this process, without probes. `outcomes` has each `verdict cause` that occurs. */
export async function runHere(document, { url }, settings = {}, { container, ...config } = {}) {
  const run = { baseUrl: url, skipChecks: ["server-error", "undeclared-method"], ...settings };
  const report = await new TestGenerationRunner({ container }).run(document, { ...config, run });
  const cases = report.operations.flatMap((operation) => operation.cases);
  const outcomes = [...new Set(cases.map(({ verdict, cause }) => `${verdict} ${cause}`))].sort();
  return { report, cases, outcomes };
}

export const listFailures = ({ cases }) =>
  cases.filter(({ verdict }) => verdict === "failed").map(({ name }) => name);

export async function findFreePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
