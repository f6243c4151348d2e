import { afterAll, expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { answerItem } from "../../tests/run/protocols/support.ts";
import { openStudio } from "../../tests/run/recovery/support.ts";
import { run, serve, stopServers } from "../../tests/run/support.ts";
import { runBinary } from "../../tests/support/cli.ts";
import { documentWith } from "../../tests/support/generate.ts";

afterAll(stopServers);

const OTHER_RUNS_KILN = { id: 70, name: "tgotherxab" };

test.concurrent.each([
  ["its journal", false],
  ["its mark alone", true],
])("a killed run is cleaned up by %s, after a dry run that changes nothing", async (_, byMark) => {
  const { api, command, killRun, listJournals } = openStudio();
  const mark = await killRun();
  api.data.kilns.push(OTHER_RUNS_KILN);
  const args = byMark ? ["--mark", mark] : [];
  if (byMark) {
    rmSync(listJournals()[0]);
  }
  const [writes, journals] = [api.listWrites().length, listJournals()];
  const dryRun = await command("clean-up", "--dry-run", ...args);
  expect(dryRun.stdout).toContain("\n  kiln 3 (/kilns/{kilnId})\n");
  expect([dryRun.code, api.listWrites().length, listJournals()]).toEqual([0, writes, journals]);

  const { stdout, code } = await command("clean-up", ...args);
  expect([code, stdout]).toEqual([
    0,
    expect.stringContaining(byMark ? "Nothing else shows its mark." : "Nothing is left behind."),
  ]);
  expect(api.data).toEqual({ ...api.seeded, kilns: [...api.seeded.kilns, OTHER_RUNS_KILN] });
});

test.concurrent("a member that the journal does not know is found, and no longer keeps its parent", async () => {
  const { api, command, killRun } = openStudio();
  const mark = await killRun();
  api.data.pots.push({ id: 9, kilnId: 3, name: `${mark}zz` });
  expect([(await command("clean-up")).code, api.data]).toEqual([0, api.seeded]);
});

test.concurrent.each([
  ["the moment of its making", 0, [], 0],
  ["nothing once its id has another moment", 10, ["1"], 1],
])("an item with no mark is known again by %s", async (_, later, left, code) => {
  const tickets = new Map();
  const madeAt = Math.floor(Date.now() / 1000) * 1000 + 123;
  const { url } = serve(({ method, path }) => {
    if (method !== "POST") {
      return answerItem(tickets, path.split("/")[2], method);
    }
    const id = String(tickets.size + 1);
    return Response.json(tickets.set(id, { id, madeAt }).get(id), { status: 201 });
  });
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const responses = { 201: { description: "" } };
  const paths = {
    "/tickets": { post: { responses } },
    "/tickets/{id}": { parameters, get: { responses }, delete: { responses } },
  };
  const journal = ["--journal", "journal"];
  const { cwd } = await run(documentWith({}, { paths }), url, [
    ...journal,
    "--allow-writes",
    "--keep-resources",
    "--include",
    "POST",
  ]);
  tickets.get("1").madeAt += later;
  const ended = await runBinary(["clean-up", "api.json", "--base-url", url, ...journal], { cwd });
  expect([[...tickets.keys()], ended.code]).toEqual([left, code]);
});

test.concurrent.each([
  ["is ruled out by a list that is as it was", 500, 0, "Nothing is left behind."],
  ["is named by the key of its answer", 201, 1, "kiln 50 (/kilns/{kilnId}) (perhaps)"],
])("what a request without a mark may have made %s", async (_, status, code, said) => {
  const studio = openStudio();
  const { command } = studio;
  const stopped = Promise.withResolvers();
  let isAnswered = false;
  studio.intercept = ({ method, body }, { kilns }) => {
    if (isAnswered) {
      return stopped.resolve() ?? new Promise(() => {});
    }
    if (method === "POST" && body === "{}") {
      isAnswered = true;
      kilns.push(...(status === 201 ? [{ id: 50 }] : []));
      return Response.json({ id: 50 }, { status });
    }
  };
  const child = studio.spawnRun("--allow-writes", "--include", "createKiln", "--concurrency", "1");
  await stopped.promise;
  child.kill("SIGKILL");
  await child.exited;
  studio.intercept = undefined;
  expect(await command("clean-up")).toMatchObject({ code, stdout: expect.stringContaining(said) });
});

test.concurrent("an id that is somebody else's by now is left alone", async () => {
  const { api, command, killRun } = openStudio();
  await killRun();
  api.data.pots.pop();
  api.data.kilns[2].name = "somebody's kiln";
  const writes = api.listWrites().length;
  expect([(await command("clean-up")).code, api.listWrites().length]).toEqual([0, writes]);
});

test.concurrent.each([
  [401, "GET", 2, "The server has refused every request"],
  [404, "GET", 2, "The server answers 404 to each list"],
  [403, "DELETE", 1, "DELETE /kilns/{kilnId} got 403."],
])(
  "after a %p for each %s the journal stays for another try",
  async (status, method, code, said) => {
    const studio = openStudio();
    const { api, command, killRun } = studio;
    await killRun();
    studio.intercept = (request) =>
      [method, "DELETE"].includes(request.method) ? status : undefined;
    const first = await command("clean-up");
    expect([first.code, first.stdout + first.stderr]).toEqual([
      code,
      expect.stringContaining(said),
    ]);
    studio.intercept = undefined;
    expect([(await command("clean-up")).code, api.data]).toEqual([0, api.seeded]);
  },
);

test.concurrent("by its mark alone, a list that cannot be read is not taken for empty", async () => {
  const studio = openStudio();
  studio.intercept = ({ path }) => (path === "/kilns" ? 403 : undefined);
  const { stdout } = await studio.command("clean-up", "--mark", "tgqhzmwk");
  expect(stdout).toEndWith("\nNo whole list was searched for the mark at /kilns/{kilnId}.\n");
});

test.concurrent("with no journal nothing is sent, and a word that is no mark is refused", async () => {
  const { api, command } = openStudio();
  expect(
    await Promise.all([command("clean-up"), command("clean-up", "--mark", "kiln")]),
  ).toMatchObject([
    { code: 0, stdout: expect.stringContaining("No run has left a journal") },
    { code: 2, stderr: expect.stringContaining("--mark takes the mark") },
  ]);
  expect(api.requests).toEqual([]);
});
