import { afterAll, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { API_KEY, startApi } from "../../examples/planted-bugs/api.ts";
import { COMMANDS } from "../../src/cli/commands.ts";
import { resolveConfig } from "../../src/config/config.ts";
import { JOURNAL_VERSION, OWNERSHIP_EVIDENCE } from "../../src/run/journal/entries.ts";
import { run } from "../run/support.ts";
import { binary, ROOT, tempFolder } from "../support/cli.ts";
import { readPage } from "./manual.ts";

const [page, resourcesPage, readme] = ["docs/run.md", "docs/resources.md", "README.md"].map(
  readPage,
);
const DOCUMENT = join(ROOT, "examples/planted-bugs/openapi.yaml");
const api = startApi(0);
afterAll(() => api.stop());

const withOurServer = (text) => text.replaceAll("http://localhost:8080", api.url.origin);

/** Runs a command of a page in a folder that has the example's document. */
async function shell(script, files = {}) {
  const cwd = tempFolder({ "openapi.yaml": readFileSync(DOCUMENT), ...files });
  const PATH = [dirname(binary()), dirname(process.execPath), process.env.PATH].join(delimiter);
  const child = Bun.spawn(["bash", "-ec", withOurServer(script)], {
    cwd,
    env: { PATH, API_KEY },
    stderr: "ignore",
  });
  return { stdout: await child.stdout.text(), code: await child.exited, cwd };
}

function runExample(args, files) {
  const words = ["--allow-writes", "--header", "X-API-Key: ${env:API_KEY}", ...args];
  return run(DOCUMENT, api.url.origin, words, { env: { API_KEY }, files });
}

test("the example finds its three bugs, and prints what the README shows", () => {
  const [command, ...shown] = readme.codeIn("console")[0].split("\n");
  const report = join(tempFolder(), "report.html");
  const args = command.split(" ").map((word) => word.replace("report.html", report));
  const { stdout, exitCode } = Bun.spawnSync([process.execPath, ...args.slice(2)], { cwd: ROOT });
  const steady = (text) => text.replace(/127\.0\.0\.1:\d+/g, "");
  for (const part of shown.join("\n").split("…\n")) {
    expect(steady(String(stdout))).toContain(steady(part));
  }
  expect([exitCode, existsSync(report)]).toEqual([1, true]);
});

test("the first command of the page, which the README has too, writes its report", async () => {
  const [command] = page.codeIn("sh");
  const { code, cwd } = await shell(command);
  expect([code, existsSync(join(cwd, "report.html"))]).toEqual([1, true]);
  expect(readme.codeIn("sh")).toContain(command);
});

test("the page's script runs the suites, and follows their progress", async () => {
  const script = withOurServer(page.files["check-api.ts"])
    .replace('"openapi-testgen"', JSON.stringify(join(ROOT, "src/index.ts")))
    .replace('"openapi.yaml"', JSON.stringify(DOCUMENT));
  const file = join(tempFolder({ "check-api.ts": script }), "check-api.ts");
  const child = Bun.spawn([process.execPath, file], { cwd: ROOT, env: { API_KEY } });
  expect(await child.stdout.text()).toBe("1 of 5\n2 of 5\n3 of 5\n4 of 5\n5 of 5\n3 findings\n");
});

test("the page's plugin gives a report", async () => {
  const { read } = await runExample(
    ["--plugin", "count-report.ts", "--report", "count=count.txt"],
    page.files,
  );
  expect(read("count.txt")).toBe("3 failed\n");
});

test("the pages have every flag of run, and the true defaults", () => {
  const listFlags = (name) =>
    COMMANDS.find(({ usage }) => usage.startsWith(name)).flags.map(([flag]) => flag.split(" ")[0]);
  const tables = page.text + readPage("docs/credentials.md").text;
  const rows = [...tables.matchAll(/^\| (?:`(--[\w-]+)` )?\| `([\w.]+)` \| ?([^\s|]*) \|/gm)];
  const own = listFlags("run").filter(
    (flag) => !listFlags("resources").includes(flag) && flag !== "--dry-run",
  );
  expect(rows.flatMap(([, flag]) => flag ?? []).sort()).toEqual(own.sort());
  for (const [, , key, shown] of rows) {
    const value = key.split(".").reduce((node, step) => node[step], resolveConfig().run);
    expect([key, typeof value === "object" ? "" : String(value ?? "")]).toEqual([key, shown]);
  }
});

test("the offline commands print what the page on resources shows", async () => {
  for (const part of resourcesPage.codeIn("console")[0].split(/^\$ /m).slice(1)) {
    const [command, ...shown] = part.split("\n");
    expect((await shell(command)).stdout.trim()).toBe(shown.join("\n").trim());
  }
  const { stdout } = await shell(resourcesPage.codeIn("sh")[1]);
  expect(stdout.match(/^ {2}[A-Z]+ \S+(?=:)/gm)).toEqual([
    "  DELETE /bookings/{id}",
    "  PATCH /bookings/{id}",
  ]);
});

test("the page's clean-up removes what a run has left", async () => {
  const listBookings = async () =>
    (await fetch(`${api.url}bookings`, { headers: { "X-API-Key": API_KEY } })).json();
  const [leave] = page.codeIn("sh");
  const [cleanUp] = resourcesPage.codeIn("sh");
  const state = `export XDG_STATE_HOME=${tempFolder()}\n`;
  await shell(`${state}${leave.trim()} --keep-resources`);
  expect(await listBookings()).not.toEqual([]);
  expect((await shell(state + cleanUp)).stdout).toContain("resources are gone now");
  expect(await listBookings()).toEqual([]);
});

test("the page on resources has a row for each kind of evidence, and the journal's version", () => {
  const rows = OWNERSHIP_EVIDENCE.map(
    (id) => new RegExp(`^\\| ${id.replaceAll("-", " .*")} \\|`, "im"),
  );
  expect(rows.filter((row) => !row.test(resourcesPage.text))).toEqual([]);
  expect(resourcesPage.text).toContain(`format version ${JOURNAL_VERSION}`);
});

test("the corrections of the page on resources take effect", async () => {
  const { report } = await runExample(["--config-file", "corrections.yaml"], resourcesPage.files);
  const { body } = report.operations.find(({ operationName }) => operationName === "createBooking")
    .validRequest.request;
  expect(JSON.parse(body)).toEqual({
    email: expect.stringMatching(/^tg\w+@cinema\.example$/),
    seats: 2,
  });
});

test("the recipe of the page on resources makes what an excluded operation cannot", async () => {
  const args = ["--plugin", "booking-recipe.ts", "--exclude", "createBooking"];
  const { report } = await runExample(args, resourcesPage.files);
  expect([report.reach.reached, report.reach.operations, report.cleanUp.leftBehind]).toEqual([
    4,
    4,
    [],
  ]);
});
