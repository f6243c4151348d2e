import { afterEach, expect, test } from "bun:test";
import { basic, documentSecuredBy, judgeLimit } from "../run/client/support.ts";
import { run, serve, stopServers } from "../run/support.ts";
import { runBinary, tempFolder } from "../support/cli.ts";
import { readPage } from "./manual.ts";

afterEach(stopServers);

const page = readPage("docs/credentials.md");
const ENV = {
  TOKEN: "of-ada",
  KEY_bearer: "Bearer of-ada",
  PASSWORD: "sesame",
};
const TOKENS_BY_LOGIN = {
  '{"username":"ada","password":"sesame"}': "of-ada",
};

const DOCUMENT = documentSecuredBy({ "/things": "bearer" });
DOCUMENT.components = { securitySchemes: { bearer: { type: "oauth2", flows: {} } } };

const serveApi = () =>
  serve((request) => {
    const { path, body, headers } = request;
    if (path === "/login") {
      return Response.json({ data: { token: TOKENS_BY_LOGIN[body] } });
    }
    if (path === "/token" && headers.authorization === basic("tests:s3cret")) {
      return Response.json({ access_token: "of-ada" });
    }
    return ["Bearer of-ada", basic("ada:sesame")].includes(headers.authorization)
      ? judgeLimit(request)
      : 401;
  });

test.each(page.codeIn("sh")[0].trim().split("\n"))("%s", async (command) => {
  const words = command
    .replace("http://localhost:8080", serveApi().url)
    .match(/(?<=')[^' ][^']*|[^' ]+/g);
  const cwd = tempFolder({ "openapi.yaml": JSON.stringify(DOCUMENT) });
  const { stdout, code } = await runBinary(words.slice(1), { cwd, env: ENV });
  expect([stdout, code]).toEqual([expect.stringContaining("Reached 1 of 1"), 0]);
});

test.each(Object.entries(page.files))("%s gives every case its credentials", async (name, code) => {
  const { url } = serveApi();
  const options = {
    env: { ...ENV, CLIENT_SECRET: "s3cret" },
    files: { [name]: code.replace("http://localhost:8080", url) },
  };
  const { outcomes, read } = await run(
    DOCUMENT,
    url,
    [name.endsWith(".ts") ? "--plugin" : "--config-file", name],
    options,
  );
  expect(outcomes).toEqual(["passed confirmed"]);
  expect(read("report.json")).not.toMatch(/of-ada|sesame/);
});
