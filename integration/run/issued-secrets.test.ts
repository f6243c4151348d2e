import { afterAll, expect, test } from "bun:test";
import { jsonBody, run, serve, stopServers } from "../../tests/run/support.ts";
import { documentWith } from "../../tests/support/generate.ts";

afterAll(stopServers);

const TEXT = { type: "string" };
const OK = { responses: { 200: { description: "" } } };
const object = (properties) => ({ type: "object", required: Object.keys(properties), properties });
const inPath = (name) => [{ name, in: "path", required: true, schema: TEXT }];
const FILES = ["json=report.json", "html=a.html", "junit=a.xml", "markdown=a.md", "sarif=a.sarif"];

const toJwt = (secret) =>
  [{ alg: "HS256" }, { jti: secret }, secret]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");

/** Runs against a collection that issues a secret for each member, and refuses to remove any. */
async function runOnIssuer(name, key, issue, answerSchema = {}) {
  const [members, secrets] = [[], []];
  const { url } = serve(({ method, path }) => {
    const member = members.find((one) => decodeURIComponent(path) === `/${name}/${one[key]}`);
    if (method === "POST" && path === `/${name}`) {
      const [secret, record] = issue(crypto.randomUUID().replaceAll("-", ""), members.length + 1);
      secrets.push(secret);
      members.push(record);
      return Response.json(record, { status: 201 });
    }
    if (method === "DELETE" && member) {
      return Response.json({ message: `${JSON.stringify(member)} is in use` }, { status: 403 });
    }
    return method === "GET" && (member || path === `/${name}`)
      ? Response.json(member ?? members)
      : 404;
  });
  const created = { description: "", content: jsonBody(answerSchema).content };
  const paths = {
    [`/${name}`]: {
      get: OK,
      post: { responses: { 201: created } },
    },
    [`/${name}/{${key}}`]: { parameters: inPath(key), get: OK, delete: OK },
  };
  const args = [
    "--allow-writes",
    "--journal",
    "journal",
    ...FILES.slice(1).flatMap((one) => ["--report", one]),
  ];
  const { stdout, stderr, read, report } = await run(documentWith({}, { paths }), url, args);
  const written = [stdout, stderr, read("journal"), ...FILES.map((one) => read(one.split("=")[1]))];
  expect(report.cleanUp.leftBehind.length).toBeGreaterThan(1);
  return secrets.filter((secret) => written.some((text) => text.includes(secret)));
}

test.concurrent.each([
  ["a plain key", "tokens", "key", (secret) => [secret, { key: secret }]],
  [
    "a JWT",
    "api-keys",
    "token",
    (secret) => [toJwt(secret).split(".")[2], { token: toJwt(secret) }],
  ],
  ["a JWT", "grants", "id", (secret) => [toJwt(secret).split(".")[2], { id: toJwt(secret) }]],
  ["base64", "tokens", "key", (secret) => [secret, { key: `a+${secret}==` }]],
])(
  "%s that names one of the %s is in no output, and not in the journal",
  async (_, name, key, issue) => {
    expect(await runOnIssuer(name, key, issue)).toEqual([]);
  },
);

test.concurrent("what the document marks as a password is in no output", async () => {
  const schema = object({ id: TEXT, pin: { ...TEXT, format: "password" } });
  const issue = (pin, id) => [pin, { id: `${id}`, pin }];
  expect(await runOnIssuer("lockers", "id", issue, schema)).toEqual([]);
});
