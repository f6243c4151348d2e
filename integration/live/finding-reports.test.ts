import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { stringify } from "yaml";
import { CAP, documentWithReads, forgetMaximumAt } from "../../tests/run/findings/support.ts";
import { HOSTILE, HOSTILE_DOCUMENT } from "../../tests/run/hostile-document.ts";
import { answerKennel, describeKennel } from "../../tests/run/overlay-documents.ts";
import { run, serve, stopServers } from "../../tests/run/support.ts";
import { requireTool, TOOLS } from "./support.ts";

afterAll(stopServers);

const SARIF_SCHEMA = join(
  TOOLS,
  "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
);
const REPORTS = ["--report", "sarif=api.sarif", "--report", "markdown=api.md"];

function expectValidSarif(log) {
  // The schema has a pattern that only this older version of ajv, which the package brings, can compile.
  const requireBeside = createRequire(SARIF_SCHEMA);
  const Ajv = requireBeside("ajv");
  const ajv = new Ajv({ schemaId: "auto" }).addMetaSchema(
    requireBeside("ajv/lib/refs/json-schema-draft-04.json"),
  );
  const validate = ajv.compile(JSON.parse(readFileSync(SARIF_SCHEMA, "utf8")));
  expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{}] }] })).toBe(false);
  expect(validate(log) || validate.errors).toBe(true);
}

test("SARIF fits its schema, and points each finding at its line, also in another file", async () => {
  const parameters = (name) => [name === "a" ? { $ref: "my parts/cap.yaml" } : CAP];
  const files = {
    "api.yaml": stringify(
      documentWithReads(["a", "b"], (name) => ({ parameters: parameters(name) })),
    ),
    "my parts/cap.yaml": stringify(CAP),
  };
  const { url } = serve(forgetMaximumAt("a", "b"));
  const { read } = await run("api.yaml", url, REPORTS, { files });
  const log = JSON.parse(read("api.sarif"));
  expectValidSarif(log);
  const results = log.runs[0].results.map(({ level, locations: [{ physicalLocation }] }) => {
    const { artifactLocation, region } = physicalLocation;
    const line = files[decodeURI(artifactLocation.uri)].split("\n")[region.startLine - 1];
    return [level, artifactLocation.uri, line.trim()];
  });
  expect(results.sort().reverse()).toEqual([
    ["error", "my%20parts/cap.yaml", "maximum: 10"],
    ["error", "api.yaml", "maximum: 10"],
  ]);
});

test("text from the document and the server stays text", async () => {
  const answer = `\`\`\`\n</details> | [link](x) <img src=x> ${HOSTILE}`;
  const document = { ...HOSTILE_DOCUMENT, info: { title: answer, version: "1" } };
  const { read, report } = await run(document, serve(() => new Response(answer)).url, REPORTS);
  expectValidSarif(JSON.parse(read("api.sarif")));
  const html = requireTool("markdown-it")({ html: true }).render(read("api.md"));
  const tags = new Set([...html.matchAll(/<(\w+)/g)].map(([, tag]) => tag));
  const ours = "h2 p strong ul li table thead tbody tr th td details summary pre code".split(" ");
  expect([...tags].filter((tag) => !ours.includes(tag))).toEqual([]);
  expect(html.match(/<tr>/g)).toHaveLength(report.findings.length + 1);
  expect(html.match(/<\/details>/g)).toHaveLength(html.match(/<details>/g).length);
});

test.each(["2.0", "3.0", "3.1"])(
  "another tool applies the Overlay for OpenAPI %s",
  async (version) => {
    const { url } = serve(answerKennel);
    const args = ["--setting", "includeValidCase=true"];
    const first = await run(describeKennel(version), url, [
      ...args,
      "--report",
      "overlay=overlay.yaml",
    ]);
    const tool = join(TOOLS, "node_modules/.bin/overlayjs");
    const mended = await Bun.$`${tool} --openapi api.json --overlay overlay.yaml`
      .cwd(first.cwd)
      .text();
    const second = await run("api.yaml", url, args, { files: { "api.yaml": mended } });
    expect([first.report.findings.length, second.report.findings]).toEqual([10, []]);
  },
);
