import { afterAll, expect, test } from "bun:test";
import { appendFileSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FOR_A_POT, openStudio } from "../../tests/run/recovery/support.ts";
import { KEY } from "../../tests/run/resources/studio-api.ts";
import { stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

function editStart(path, changes) {
  const [first, ...rest] = readFileSync(path, "utf8").split("\n");
  writeFileSync(path, [JSON.stringify({ ...JSON.parse(first), ...changes }), ...rest].join("\n"));
}

test.concurrent("a run's journal is private, keeps clean-up away, and ends with the run", async () => {
  const { api, command, listJournals, startRun } = openStudio();
  const { child, resume, mark } = await startRun();
  const [path] = listJournals();
  const text = readFileSync(path, "utf8");
  expect([path, dirname(path)].map((one) => statSync(one).mode & 0o777)).toEqual([0o600, 0o700]);
  expect(JSON.parse(text.split("\n")[0])).toMatchObject({ version: 1, mark, baseUrl: api.url });
  expect(text).not.toContain(KEY);

  const [cleanUp, second] = await Promise.all([
    command("clean-up"),
    command("run", "--journal", path),
  ]);
  expect(cleanUp.stdout).toBe(`The run ${mark} is still going, and was left alone.\n`);
  expect([second.code, second.stderr]).toEqual([2, expect.stringContaining("is still going")]);
  expect(api.data.pots).toHaveLength(2);

  resume();
  expect([await child.exited, api.data, listJournals()]).toEqual([0, api.seeded, []]);
  expect(await child.stderr.text()).toContain(`with the mark ${mark}`);
});

test.concurrent("the next run tells of a killed one, and clean-up reads up to its torn last line", async () => {
  const { api, command, killRun, listJournals } = openStudio();
  const mark = await killRun();
  appendFileSync(listJournals()[0], '{"kind":"intended","wri');
  const next = await command("run", "--include", "GET /glazes");
  expect(next.stderr).toMatch(new RegExp(`The run ${mark} of .* may have left things`));
  const { stdout, code } = await command("clean-up");
  expect(stdout).toBe(`Of the run ${mark}, 2 resources are gone now. Nothing is left behind.\n`);
  expect([code, api.data, listJournals()]).toEqual([0, api.seeded, []]);
});

test.concurrent("a run on another machine is going while it touches its journal, and no longer", async () => {
  const { api, command, killRun, listJournals } = openStudio();
  await killRun();
  const [path] = listJournals();
  editStart(path, { host: "another machine" });
  const heartbeat = setInterval(() => utimesSync(path, new Date(), new Date()), 50);
  const { stdout } = await command("clean-up").finally(() => clearInterval(heartbeat));
  expect([stdout, api.data.pots.length]).toEqual([expect.stringContaining("still going"), 2]);

  const lately = new Date(Date.now() - 19_000);
  utimesSync(path, lately, lately);
  expect([(await command("clean-up")).code, api.data]).toEqual([0, api.seeded]);
});

test.concurrent("a journal that cannot be written costs one warning", async () => {
  const { api, command, env } = openStudio();
  writeFileSync(env.XDG_STATE_HOME, "");
  const { stderr, code } = await command("run", ...FOR_A_POT);
  expect(stderr.match(/journal cannot be written.* clean-up needs --mark tg/g)).toHaveLength(1);
  expect([code, api.data]).toEqual([0, api.seeded]);
});

test.concurrent("a journal of a later release, or of another server, is left as it is", async () => {
  const { api, command, killRun, listJournals } = openStudio();
  await killRun();
  const [path] = listJournals();
  editStart(path, { version: 2 });
  const later = await command("clean-up");
  editStart(path, { version: 1, baseUrl: `${api.url}/v2` });
  const other = await command("clean-up", "--journal", path);
  expect([later, other]).toMatchObject([
    { code: 2, stdout: "", stderr: expect.stringContaining("version 2, from a later release") },
    { code: 2, stderr: expect.stringContaining(`a run against ${api.url}/v2`) },
  ]);
  expect([listJournals(), api.data.pots.length]).toEqual([[path], 2]);
});

test.concurrent.each([
  ["notes.txt", "is not a journal"],
  ["pipe", "is not a plain file"],
  ["api.json", "would overwrite api.json"],
])("--journal %s is refused before anything is sent", async (name, message) => {
  const { api, command, cwd } = openStudio();
  writeFileSync(join(cwd, "notes.txt"), "mine");
  Bun.spawnSync(["mkfifo", "pipe"], { cwd });
  const { stderr, code } = await command("run", "--journal", name, ...FOR_A_POT);
  expect([code, api.requests, stderr]).toEqual([2, [], expect.stringContaining(message)]);
});
