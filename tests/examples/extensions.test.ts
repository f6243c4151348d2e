import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runBinary, tempFolder } from "../support/cli.ts";

const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");

/** Runs a plugin in the binary, outside the checkout, and gives a file that was generated. */
async function generateWith(plugin, file = "test-suites.json", ...args) {
  const cwd = tempFolder({
    "gallery.yaml": example("gallery.yaml"),
    [plugin]: example(`plugins/${plugin}`),
  });
  const { code, stderr } = await runBinary(["gallery.yaml", "--plugin", plugin, ...args], { cwd });
  expect(code, stderr).toBe(0);
  return readFileSync(join(cwd, "generated", file), "utf8");
}

const casesWith = async (plugin) =>
  Object.values(JSON.parse(await generateWith(plugin))).flatMap(({ testCases }) => testCases);

function bun(...args) {
  const { exitCode, stdout, stderr } = Bun.spawnSync([process.execPath, ...args], { cwd: ROOT });
  expect(exitCode, `${stderr}`).toBe(0);
  return `${stdout}${stderr}`;
}

test("the suffix rule makes a case in a parameter, and one deep in a body", async () => {
  expect(
    (await casesWith("suffix-rule.ts")).filter(({ name }) => name.endsWith("Wrong Suffix")),
  ).toMatchObject([
    { body: { pictures: [{ file: "dog.jpx" }] }, expectedStatusCode: 400 },
    { queryParams: { file: "cat.pnx" }, rule: "example.WrongSuffix" },
  ]);
});

test("the auth rule sends an unsigned token to each operation", async () => {
  const cases = (await casesWith("unsigned-token-rule.ts")).filter(
    ({ rule }) => rule === "example.UnsignedToken",
  );
  const unsigned = {
    expectedStatusCode: 401,
    headers: [{ key: "authorization", value: expect.stringMatching(/^Bearer .*\.$/) }],
  };
  expect(cases).toMatchObject([unsigned, unsigned]);
});

test("the value provider fills the valid case", async () => {
  const cases = await casesWith("currency-values.ts");
  expect(cases.find(({ name }) => name === "No security values provided").body.currency).toBe(
    "EUR",
  );
});

test("the generator writes requests", async () => {
  const text = await generateWith(
    "http-file-generator.ts",
    "requests.http",
    "--generator",
    "http-file",
  );
  expect(text).toContain(
    "### findPictures: No security values provided (401)\nGET http://localhost:8080/pictures?file=cat.png\n\n",
  );
});

test("the reordered providers change which case the budget keeps", () => {
  expect(bun("examples/library/reorder-providers.ts")).toBe(
    "Missed Required Query Parameter file\n",
  );
});

test("example-value works alone", () => {
  const { code, members } = JSON.parse(bun("examples/library/example-value.ts"));
  expect([code, members]).toEqual([
    expect.stringMatching(/^[A-Z]{2}-\d{3}$/),
    ["user0@example.org", "user1@example.org"],
  ]);
});

test.each([
  ["plugins/suffix-rule.test.ts", 2],
  ["library/api.test.ts", 6],
])("%s passes", (file, count) => {
  expect(bun("test", `./examples/${file}`)).toContain(` ${count} pass\n`);
});
