import { expect, test } from "bun:test";
import { resolveConfig } from "../../../src/config/config.ts";
import { createContainer } from "../../../src/container.ts";
import { openJob } from "../../../src/jobs/job.ts";
import { openEngine } from "../../../src/jobs/open-engine.ts";
import { describeRoute } from "../../../src/model/test-case.ts";
import { authorize } from "../../../src/policy/authorize.ts";
import { folderWith } from "../../support/scratch.ts";
import { PLAIN } from "./habits.ts";
import { describeLibrary } from "./library-document.ts";

// A run mostly avoids these requests before the gate sees them, so no server shows whether it holds.

const options = resolveConfig({
  specFile: `${folderWith({ "api.json": describeLibrary(PLAIN) })}/api.json`,
  run: { baseUrl: "http://127.0.0.1:9", allowWrites: true },
  testGenerationSettings: { validValues: { "*": { shelfId: 2 } } },
});
const job = await openJob(createContainer(), options);
const { context } = openEngine(job, job.generation.open(job.document)).engine;

const [FOUND, GIVEN, OWN, GONE] = [1, 2, 3, 4];
for (const item of [OWN, GONE]) {
  const address = { resource: "/shelves/{shelfId}", keys: [`${item}`] };
  const facts = { noun: "shelf", evidence: "new-key", marks: [], names: [], sources: [] };
  context.journal.restore({ kind: "owned", item, address, ...facts });
}
context.journal.restore({ kind: "gone", item: GONE, isConfirmed: true });

const SHELF = "DELETE /shelves/{shelfId}";
const at = (shelfId, method = "DELETE") => ({ pathParams: { shelfId }, method });
const IN_BRANCH = { pathParams: { branchId: 1 } };
const newShelf = (isDefault) => ({
  body: { name: context.fresh.make("text", {}), floor: 1, isDefault },
});

test.each([
  [SHELF, at(OWN), "permit"],
  [SHELF, at(FOUND), "its path could name an item that the run did not make"],
  [SHELF, at("1.5"), "its path could name an item that the run did not make"],
  [SHELF, at(GONE), "its path could name an item that the run did not make"],
  [SHELF, at(GIVEN), "it changes an item whose id is given for all operations"],
  [SHELF, at(OWN, "PUT"), "permit"],
  [SHELF, at(FOUND, "PUT"), "its path could name an item that the run did not make"],
  ["PATCH /shelves/{shelfId}", at(OWN, "PATCH"), "permit"],
  ["POST /waivers", { body: { fineId: 1 } }, "it names an item that the run did not make"],
  ["POST /branches/{branchId}/reviews", IN_BRANCH, "the run could not remove what it adds"],
  ["POST /branches/{branchId}/notes", IN_BRANCH, "permit"],
  ["PUT /settings", { expectedStatusCode: 400 }, "it changes or removes no one item"],
  ["POST /stocktaking", { expectedStatusCode: 400 }, "permit"],
  ["POST /shelves", newShelf(false), "permit"],
  ["POST /shelves", newShelf(true), "one of its flags may change other items"],
])("%s with %j: %s", (route, changes, decision) => {
  const operation = job.document.operations.find((one) => describeRoute(one) === route);
  const testCase = { ...context.findTemplate(operation).validCase, ...changes };
  const { kind, reason } = authorize(
    { profile: context.catalog.profile(operation), testCase },
    context,
    context.consent,
  );
  expect(reason ?? kind).toStartWith(decision);
});
