import { expect, test } from "bun:test";
import * as fs from "node:fs";
import { join } from "node:path";
import { StagedFiles } from "../../src/output/staged-files.ts";
import { binary, tempFolder } from "../support/cli.ts";
import { operation, project } from "./project.ts";

const manyOperations = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`/p${i}`, operation(`p${i}`)]));
const textAt = (...steps) => fs.readFileSync(join(...steps), "utf8");

test("a generator sees the files as they were before the run", () => {
  const folder = tempFolder({ old: Buffer.from("\uFEFFé", "utf16le") });
  const files = new StagedFiles(folder);
  files.write("sub/new", "text");
  files.remove("old");
  expect([files.exists("sub/new"), files.read("sub/new"), files.read("old")]).toEqual([
    false,
    undefined,
    "é",
  ]);
  files.commit();
  expect(fs.readdirSync(folder, { recursive: true }).sort()).toEqual(["sub", "sub/new"]);
});

test.each(["../out", "/etc/out", "a/../../out", "."])("the name %s is refused", (name) => {
  expect(() => new StagedFiles(tempFolder()).write(name, "")).toThrow("leads out of");
});

const LONG = "é".repeat(100_000);

test.each([
  [LONG, LONG, 0],
  [LONG + LONG, LONG, 1],
  [LONG, `${LONG}x`, 1],
  [`${LONG}x`, `${LONG}y`, 1],
  ["x", "", 1],
])("content that starts like the old is written whole (%#)", (old, content, changes) => {
  const folder = tempFolder({ file: old });
  const files = new StagedFiles(folder);
  files.write("file", content.match(/.{1,30000}/g) ?? []);
  files.commit();
  expect([textAt(folder, "file") === content, files.changed.size]).toEqual([true, changes]);
});

test("a replaced file keeps its permissions, and a link to it stays a link", () => {
  const folder = tempFolder({ real: "old" });
  fs.chmodSync(join(folder, "real"), 0o600);
  fs.symlinkSync("real", join(folder, "link"));
  const files = new StagedFiles(folder);
  files.write("link", "new");
  files.commit();
  expect([textAt(folder, "real"), fs.statSync(join(folder, "real")).mode & 0o777]).toEqual([
    "new",
    0o600,
  ]);
});

test("a file that is saved during the run is not replaced", () => {
  const folder = tempFolder({ file: "old" });
  const files = new StagedFiles(folder);
  files.write("file", `${files.read("file")}, merged`);
  fs.writeFileSync(join(folder, "file"), "edited");
  expect(() => files.commit()).toThrow("was changed during the run");
  expect(textAt(folder, "file")).toBe("edited");
});

test("a write that finds no room leaves the old file, and nothing else", async () => {
  const app = project();
  await app.run();
  const before = app.text();
  app.setPaths(manyOperations(100));
  const limited = Bun.spawnSync(
    ["sh", "-c", 'trap "" XFSZ; ulimit -f 20; exec "$0" api.json', binary()],
    {
      cwd: app.cwd,
    },
  );
  expect([limited.exitCode, String(limited.stderr)]).toEqual([
    1,
    "error: Cannot write generated/test-suites.json: it would be larger than the system allows.\n",
  ]);
  expect([app.text(), fs.readdirSync(app.path(""))]).toEqual([before, ["test-suites.json"]]);
});

test("a kill in mid-write leaves the old file, and the next run clears up", async () => {
  const stall = `export default { id: "stall", extraSimpleSchemaRules: () => [{
    id: "stall", getRuleName: () => "Stall",
    *apply(_, { operation }) { if (operation.name === "p99") { console.log("stalled"); for (;;); } },
  }] };`;
  const app = project(undefined, { "stall.js": stall });
  await app.run();
  const before = app.text();
  app.setPaths(manyOperations(100));
  const child = Bun.spawn([binary(), "api.json", "--plugin", "./stall.js"], {
    cwd: app.cwd,
    stdout: "pipe",
  });
  await child.stdout.getReader().read();
  child.kill("SIGKILL");
  await child.exited;
  const [temporary] = fs.readdirSync(app.path("")).sort();
  expect([temporary, app.text(temporary).length > before.length]).toEqual([
    expect.stringMatching(/\.tmp$/),
    true,
  ]);
  expect(app.text()).toBe(before);
  await app.run();
  expect(fs.readdirSync(app.path(""))).toEqual(["test-suites.json"]);
});

test("blocks of changing size and width are written whole", () => {
  const folder = tempFolder();
  const files = new StagedFiles(folder);
  const pieces = ["a".repeat(70_000), "€".repeat(70_000), "b".repeat(66_000), "\ud83c", "\udf31"];
  files.write("file", pieces);
  files.commit();
  expect(textAt(folder, "file") === pieces.join("")).toBe(true);
});
