import { expect, test } from "bun:test";
import { join } from "node:path";
import { runBinary, tempFolder } from "../support/cli.ts";
import { documentWith } from "../support/generate.ts";

const AT = "#/paths/~1things/post/parameters/0";

async function coverageIn(name) {
  const parameters = [
    {
      name: "a|<b>",
      in: "query",
      required: true,
      schema: { type: "string", maxLength: 2, pattern: "(?=.*)" },
    },
  ];
  const document = documentWith({ parameters }, { webhooks: { ping: { post: {} } } });
  const { cwd, stderr } = await runBinary(["api.json", "--coverage-file", name], {
    cwd: tempFolder({ "api.json": JSON.stringify(document) }),
  });
  expect(stderr).toContain("2 of 3 constraints have a case (66.6%); 1 more cannot be broken");
  return Bun.file(join(cwd, name));
}

test("JSON has each constraint's pointer, with its cases or its reason", async () => {
  const { operations, ...totals } = await (await coverageIn("reports/coverage.json")).json();
  expect(totals).toMatchObject({
    constraints: 3,
    covered: 2,
    unbreakable: 1,
    notTested: [{ pointer: expect.stringContaining("webhooks") }],
  });
  expect(operations[0].constraints).toMatchObject([
    { pointer: `${AT}/required`, cases: ["Missed Required Query Parameter a|<b>"] },
    {
      pointer: `${AT}/schema/type`,
      cases: [],
      reason: expect.stringContaining("travels as text"),
      unbreakable: true,
    },
    { pointer: `${AT}/schema/maxLength`, cases: [expect.stringContaining("Maximum Length")] },
    { pointer: `${AT}/schema/pattern`, cases: [], reason: expect.stringContaining("matches it") },
  ]);
});

test("in Markdown, the document's text stays text", async () => {
  const html = Bun.markdown.html(await (await coverageIn("coverage.md")).text());
  expect(html).toContain(
    `<td>query parameter a|&lt;b&gt;</td><td>required</td><td>${AT}/required</td>`,
  );
});
