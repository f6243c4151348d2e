import { afterEach, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateSuites } from "../../../src/index.ts";
import { tempFolder } from "../../support/cli.ts";
import { stopServers } from "../support.ts";
import { startStudio } from "./studio-api.ts";
import { STUDIO_DOCUMENT } from "./studio-document.ts";
import { listOutcomes, runStudio } from "./support.ts";

afterEach(stopServers);

/** Saves the suite of `PATCH /kilns/{kilnId}` after an edit, and runs it. */
async function runEdited(api, edit) {
  const settings = { testGenerationSettings: { include: ["updateKiln"], includeValidCase: true } };
  const [suite] = JSON.parse(
    JSON.stringify((await generateSuites(STUDIO_DOCUMENT, settings)).suites),
  );
  edit((part) => suite.testCases.find(({ name }) => name.includes(part)));
  const file = join(tempFolder(), "saved.json");
  writeFileSync(file, JSON.stringify({ updateKiln: suite }));
  const { cases } = (await runStudio(api, { allowWrites: true, suiteFiles: [file] })).operations[0];
  return { cases, named: (part) => cases.find(({ name }) => name.includes(part)) };
}

test("a saved id that is still the made-up one is bound to a kiln of the run's own", async () => {
  const api = startStudio({ bugs: ["lax-ids"] });
  const { named } = await runEdited(api, () => {});
  expect(named("Maximum").request.url).not.toEndWith("/kilns/1");
  expect([named("Maximum").cause, api.data]).toEqual(["confirmed", api.seeded]);
});

test("an id that the user wrote into one case stays, and the other cases do not get it", async () => {
  const { cases, named } = await runEdited(startStudio(), (find) =>
    Object.assign(find("Maximum").pathParams, { kilnId: 2 }),
  );
  expect(cases.filter(({ request }) => request.url.endsWith("/kilns/2"))).toEqual([
    named("Maximum"),
  ]);
  expect(listOutcomes(cases)).toEqual(["passed confirmed"]);
});

test("the id and the body that the user wrote into the valid request stay", async () => {
  const api = startStudio();
  await runEdited(api, (find) =>
    Object.assign(find("Test Valid Case"), { pathParams: { kilnId: 2 }, body: { heat: 7 } }),
  );
  expect(api.data.kilns).toEqual([api.seeded.kilns[0], { ...api.seeded.kilns[1], heat: 7 }]);
});
