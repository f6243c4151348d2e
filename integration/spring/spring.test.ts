import { beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { runBinary } from "../../tests/support/cli.ts";
import {
  buildService,
  CREDENTIAL,
  exportTests,
  removeAnnotation,
  runExports,
  startService,
} from "./project.ts";

// On a new machine, Maven first has to download its plugins.
setDefaultTimeout(600_000);

/** Under a wrong project, the number of an own task could be somebody else's. */
const HELD_BACK = /^deleteall|^(replace|delete)taskinvalidpathprojectid/;

let folder = "";
beforeAll(async () => {
  folder = await buildService();
});

/** Names a case by the letters of its operation and its own name, which are the same in a report and in code. */
const identify = (operation, name) => `${operation}${name}`.toLowerCase().replace(/[^a-z\d]/g, "");

function readEndings(tests) {
  const nameOperation = (className) => className.replace(/.*\.|Test$/g, "");
  return Object.fromEntries(
    tests.map(({ className, name, ending }) => [identify(nameOperation(className), name), ending]),
  );
}

async function readVerdicts(service) {
  const flags = ["--allow-writes", "--setting=includeValidCase=true", "--report=json=report.json"];
  const args = [
    "run",
    "openapi.json",
    "--base-url",
    service.url,
    `--setting=validSecurityValues.basic=${CREDENTIAL}`,
  ];
  await runBinary([...args, ...flags], { cwd: folder });
  const { operations } = await Bun.file(join(folder, "report.json")).json();
  const verdicts = operations.flatMap((one) =>
    one.cases.map(({ name, verdict }) => [identify(one.operationName, name), verdict]),
  );
  return Object.fromEntries(verdicts);
}

/** Gives the cases that did not pass, once every export and `run` have agreed on each. */
async function judgeService(service) {
  const [endings, ...others] = (await runExports(folder, service)).map(readEndings);
  expect(others).toEqual([endings, endings, endings]);
  expect(await service.readData()).toEqual(service.storedData);
  expect(await readVerdicts(service)).toEqual(endings);
  expect(await service.readData()).toEqual(service.storedData);
  expect(Object.keys(endings).length).toBeGreaterThan(140);
  return Object.entries(endings).filter(
    ([name, ending]) => ending !== (HELD_BACK.test(name) ? "skipped" : "passed"),
  );
}

test("the Java and Kotlin tests pass, as `run` does, and leave the service as they found it", async () => {
  using service = await startService(folder);
  await exportTests(folder, service);
  expect(await judgeService(service)).toEqual([]);
});

test("without one annotation, the cases about it fail, and what they made is removed", async () => {
  await removeAnnotation(folder, "ProjectController.java", "@Size(max = 200)");
  using service = await startService(folder);
  const name = "Incorrect Request Body: Object Property description Out Of Maximum Length String";
  expect((await judgeService(service)).sort()).toEqual([
    [identify("createProject", name), "failed"],
    [identify("replaceProject", name), "failed"],
  ]);
});
