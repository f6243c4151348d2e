import { expect, test } from "bun:test";
import { join } from "node:path";
import { PLAIN } from "../run/harm/habits.ts";
import { describeLibrary } from "../run/harm/library-document.ts";
import { fixture, runBinary, tempFolder } from "../support/cli.ts";
import { render } from "./template/render.ts";

const LIBRARY = fixture("library.yaml");
const PYTEST = { templateSet: "pytest", setUp: true, strictStatus: false, compact: true };
const settings = { includeValidCase: true, include: ["getShelf", "createShelf"] };
const renderWith = (config, options) =>
  render(LIBRARY, { ...PYTEST, ...options }, { settings, ...config });
const rowsIn = (code) => code.split("\n").filter((line) => line.startsWith("    row("));

test("a table has one line for each case, which says only what that changes", async () => {
  const [table, long] = await Promise.all([renderWith({}), renderWith({}, { compact: false })]);
  const rows = rowsIn(table["test_get_shelf.py"]);
  expect(rows).toHaveLength(long["test_get_shelf.py"].split("\ndef test_").length - 1);
  expect(rows.find((row) => row.includes("No security values"))).toEndWith(
    'lambda valid: valid.without_header("X-Key")),',
  );
});

test("a password that the config spells out is not written into the tests", async () => {
  const login = {
    url: "/login",
    form: { user: "ann", password: "hunter22" },
    tokenPointer: "/token",
  };
  const files = await renderWith({ run: { login } });
  expect(files["api_support.py"]).toContain(
    '"user=ann&password=" + query_credential("API_PASSWORD")',
  );
  expect(JSON.stringify(files)).not.toContain("hunter22");
});

test("a variable never stands in for itself", async () => {
  const supportFor = async (variable) =>
    (await renderWith({ run: { headers: { "X-Key": `\${env:${variable}}` } } }))["api_support.py"];
  expect(await supportFor("KEY")).toContain('"API_AUTH_KEY": lambda: credential("KEY")');
  expect(await supportFor("API_AUTH_KEY")).not.toContain('"API_AUTH_KEY": lambda');
});

test("of an operation that a run did not reach, only the tests of credentials are sent", async () => {
  const files = await renderWith({ resources: { unreached: { getShelf: "refused" } } });
  const sent = rowsIn(files["test_get_shelf.py"]).filter((row) => !row.includes("skip="));
  expect(sent.length).toBeGreaterThan(0);
  expect(sent.filter((row) => !row.includes('"401 '))).toEqual([]);
});

test("an accepted place marks its own case, and a pattern promises no failure", async () => {
  const knownRows = async (place) => {
    const entry = {
      check: "accepted-invalid",
      rule: "OutOfMaximumLengthStringSchemaValidationRule",
      places: [place],
    };
    const accepted = join(
      tempFolder({ "known.json": JSON.stringify({ accepted: [entry] }) }),
      "known.json",
    );
    const rows = rowsIn((await renderWith({ run: { accepted } }))["test_create_shelf.py"]);
    return rows.flatMap(
      (row) => /name Out Of Maximum Length.*(True|False)\)\),$|known=/.exec(row)?.slice(1) ?? [],
    );
  };
  expect(await knownRows("POST /shelves, request body /name")).toEqual(["True"]);
  expect(await knownRows("POST /shelves, *")).toEqual(["False"]);
  expect(await knownRows("POST /authors, request body /name")).toEqual([]);
});

test("a valid write that needs somebody else's item is skipped, since any refusal would be right", async () => {
  const files = await render(describeLibrary(PLAIN), PYTEST, {
    settings: { includeValidCase: true },
  });
  const rows = rowsIn(files["test_post_waivers.py"]);
  expect(rows.filter((row) => row.includes("skip="))).toEqual([
    expect.stringMatching(/Test Valid Case.*The tests have no fine to use here/),
  ]);
});

test("a wrong body may be refused as a collision only where the valid one has fresh values", async () => {
  const takes409 = async (setUp) =>
    rowsIn((await renderWith({}, { setUp }))["test_create_shelf.py"]).some((row) =>
      /Maximum Length.* 409 /.test(row),
    );
  expect([await takes409(true), await takes409(false)]).toEqual([true, false]);
});

const reportWith = (...steps) => {
  const scenario = {
    version: 1,
    setUp: steps.slice(0, -1),
    steps: steps.slice(-1),
    symptom: { kind: "failure" },
  };
  const finding = {
    check: "server-error",
    title: "It crashes",
    fingerprint: "f1",
    places: [],
    scenario,
  };
  return join(
    tempFolder({ "report.json": JSON.stringify({ findings: [finding] }) }),
    "report.json",
  );
};
const step = (id, operation, inputs = {}) => ({
  ...{ id, operation, method: operation.split(" ")[0], name: "Test Valid Case" },
  ...{ expectedStatus: 200, mediaType: null, inputs },
});

test("a finding's test removes no item by a stored id, and has to prove one that it takes from an answer", async () => {
  const removing = async (id) => {
    const findings = reportWith(
      step("step1", "GET /shelves"),
      step("step2", "DELETE /shelves/{id}", { "path/id": id }),
    );
    return render(LIBRARY, { ...PYTEST, findings });
  };
  const stored = await removing({ kind: "literal", json: "1" });
  expect(Object.keys(stored)).toEqual(["api_set_up.py", "api_support.py", "test_findings.py"]);
  expect(stored["test_findings.py"]).toContain('skip(reason="Held back: DELETE /shelves/{id}');
  const taken = await removing({ kind: "taken", step: "step1", from: "/data/0/id" });
  expect(taken["test_findings.py"]).toContain('taken(step1, "/data/0/id", "shelf")');
});

test("--findings needs a generator of tests", async () => {
  const args = ["generate", LIBRARY, "--findings", reportWith(step("step1", "GET /shelves"))];
  const refused = await runBinary(args);
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringContaining("--generator template or postman"),
  ]);
  expect((await runBinary([...args, "--generator=template"])).stderr).toContain(
    "FindingsTest.java",
  );
});
