import { afterAll, expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { parse, stringify } from "yaml";
import { API_KEY, startApi } from "../../examples/planted-bugs/api.ts";
import { binary, ROOT, tempFolder } from "../support/cli.ts";
import { readPage } from "./manual.ts";

const page = readPage("docs/ci.md");
const api = startApi(0);
afterAll(() => api.stop());

test("the guide leads to a green job, which a finding that is not accepted turns red", async () => {
  const cwd = tempFolder({
    "openapi.yaml": readFileSync(join(ROOT, "examples/planted-bugs/openapi.yaml")),
  });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const shell = (script, env = {}) => {
    const PATH = [dirname(binary()), process.env.PATH].join(delimiter);
    const command = ["bash", "-ec", script.replaceAll("http://localhost:8080", api.url.origin)];
    return Bun.spawn(command, { cwd, env: { PATH, ...env }, stdout: "ignore", stderr: "ignore" })
      .exited;
  };
  const listLevels = () => JSON.parse(read("api.sarif")).runs[0].results.map(({ level }) => level);

  const [init, firstRun, replay, accept] = page.codeIn("sh");
  const [exports] = firstRun.split("\n");
  expect([await shell(init), await shell(firstRun)]).toEqual([0, 1]);
  expect(await shell(`${exports}\n${replay.trim()} > replay.txt`)).toBe(1);
  expect(read("replay.txt")).toContain("3 still there");
  expect(await shell(`${exports}\n${accept}`)).toBe(0);

  const { steps, env: jobEnv } = parse(page.files[".github/workflows/api.yml"]).jobs.test;
  const findStep = (wanted) => steps.find(({ name }) => name === wanted);
  const env = { API_BASE_URL: api.url.origin, API_KEY };
  const runStep = (name) => {
    expect(Object.keys({ ...jobEnv, ...findStep(name).env })).toEqual(Object.keys(env));
    return shell(findStep(name).run, env);
  };
  expect(await runStep("Test everything")).toBe(0);
  expect(listLevels()).toEqual([]);
  expect(await runStep("Clean up")).toBe(0);

  writeFileSync(
    join(cwd, "accepted.yaml"),
    stringify({ accepted: parse(read("accepted.yaml")).accepted.slice(1) }),
  );
  expect(await runStep("Test everything")).toBe(1);
  expect(listLevels().filter((level) => level === "error")).toHaveLength(1);
  const summary = findStep("Show the summary").run;
  expect(await shell(summary, { GITHUB_STEP_SUMMARY: "summary.md" })).toBe(0);
  expect(read("summary.md")).toContain("/bookings");
  const { sarif_file } = findStep("Show the findings in the document").with;
  expect(read(sarif_file)).toContain('"uri": "openapi.yaml"');

  const commit = "git add . && git -c user.name=a -c user.email=a@b commit -q --allow-empty -m a";
  await shell(`git init -q && ${commit} && ${commit}`);
  expect(await runStep("Test what changed")).toBe(0);
  const changed = parse(read("openapi.yaml"));
  const unenforced = { name: "page", in: "query", schema: { type: "integer" } };
  changed.paths["/bookings"].post.parameters = [unenforced];
  writeFileSync(join(cwd, "openapi.yaml"), stringify(changed));
  await shell(commit);
  expect(await runStep("Test what changed")).toBe(1);
  expect(read("api.md")).toContain("query parameter page");

  expect(steps.at(-1)).toMatchObject({ name: "Clean up", if: "always()" });
}, 60_000);
