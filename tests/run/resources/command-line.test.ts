import { afterEach, expect, test } from "bun:test";
import { runBinary, tempFolder } from "../../support/cli.ts";
import { run, stopServers } from "../support.ts";
import { CREDENTIAL, startStudio } from "./studio-api.ts";
import { STUDIO_DOCUMENT } from "./studio-document.ts";

afterEach(stopServers);

const inFolder = () => ({ cwd: tempFolder({ "api.json": JSON.stringify(STUDIO_DOCUMENT) }) });

test("--dry-run says what would be made, sent and held back, and sends nothing", async () => {
  const api = startStudio();
  const { stdout, code } = await run(STUDIO_DOCUMENT, api.url, [
    "--dry-run",
    "--allow-writes",
    ...CREDENTIAL,
  ]);
  const [made, sent, heldBack] = stdout.split("\n\n");
  expect(made).toContain(
    "kiln (/kilns/{kilnId}): made by POST /kilns, removed by DELETE /kilns/{kilnId}",
  );
  expect(sent).toMatch(
    /PATCH \/glazes\/\{id\}: the valid request and \d+ wrong requests, for a glaze that does not exist/,
  );
  expect(heldBack).toContain("PUT /settings: it changes or removes no one item");
  expect([api.requests, code]).toEqual([[], 0]);
});

test("--min-reached makes too little an exit 2, and the summary says what to set", async () => {
  const { url } = startStudio();
  const runWith = (percent) => run(STUDIO_DOCUMENT, url, ["--min-reached", percent, ...CREDENTIAL]);
  const [enough, tooLittle] = await Promise.all([runWith("47"), runWith("48%")]);
  expect([enough.code, tooLittle.code]).toEqual([0, 2]);
  expect(tooLittle.stderr).toContain(
    "The run reached 8 of 17 operations that it did not hold back (47%), and --min-reached asks for 48%.",
  );
  expect(enough.stdout).toContain(
    "Reached 8 of 21 operations (38%).\n  9 operations write data. --allow-writes",
  );
  expect(enough.stdout).toContain(
    "Held back: DELETE /kilns, DELETE /kilns/{kilnId}/pots, POST /me/reset-key, PUT /settings.",
  );
});

test.each([
  [
    ["--include", "kilns"],
    ["get /kilns", "get /kilns/{kilnId}"],
  ],
  [["--include", "PATCH", "--exclude", "updateKiln"], ["updateGlaze"]],
  [
    ["--include", "DELETE /kilns/*", "--include", "/settings"],
    ["deleteKiln", "put /settings"],
  ],
])("generation with %p has only the suites %p", async (selectors, names) => {
  const { cwd } = await runBinary(["api.json", ...selectors], inFolder());
  expect(Object.keys(await Bun.file(`${cwd}/generated/test-suites.json`).json())).toEqual(names);
});

test("a selector that names nothing is an error, since the operation that it meant would be sent", async () => {
  const api = startStudio();
  const { stderr, code } = await run(STUDIO_DOCUMENT, api.url, ["--exclude", "deleteKilm"]);
  expect([code, api.requests, stderr]).toEqual([2, [], expect.stringContaining("deleteKiln")]);
});

test("resources prints the recipes and the bindings, offline", async () => {
  const { stdout, code } = await runBinary(["resources", "api.json"], inFolder());
  expect(stdout).toContain(
    "    make   POST /kilns\n    find   GET /kilns\n    remove DELETE /kilns/{kilnId}\n",
  );
  expect(stdout).toContain("POST /kilns/{kilnId}/pots, request body /glazeId: /glazes/{id}");
  expect(code).toBe(0);
});
