import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { LIBRARY_KEY, startLibrary } from "../../integration/templates/library-api.ts";
import { postmanOptions } from "../../src/output/postman/options.ts";
import { templateOptionsSchema } from "../../src/output/template/options.ts";
import { filesIn } from "../output/template/render.ts";
import { binary, fixture, tempFolder } from "../support/cli.ts";
import { readPage, shell } from "./manual.ts";

const page = readPage("docs/test-code.md");

test("the commands of the page write what it shows", async () => {
  using api = startLibrary();
  const cwd = tempFolder({ "fixtures/library.yaml": readFileSync(fixture("library.yaml")) });
  const script = page.codeIn("sh").join("").replaceAll("http://localhost:8080", api.url);
  const env = { PATH: dirname(binary()) + delimiter + process.env.PATH, API_AUTH_KEY: LIBRARY_KEY };
  // The server is in this process, so the commands must not block it.
  const child = Bun.spawn(["bash", "-ec", script], {
    cwd,
    env,
    stdout: "ignore",
    stderr: "ignore",
  });
  expect(await child.exited).toBe(0);

  const files = filesIn(cwd);
  const shown = page.blocks.filter(({ title }) => /^(api-tests\/|learned)/.test(title));
  expect(shown).toHaveLength(3);
  for (const { title, code } of shown) {
    expect(files[title]).toContain(code);
  }
  expect(files).toContainKey("postman/api-tests.postman_collection.json");
});

test("the custom template writes what its page shows", () => {
  const { blocks, codeIn } = readPage("docs/custom-templates.md");
  const templates = blocks.filter(({ language }) => language === "mustache");
  const cwd = tempFolder({
    "openapi.yaml": readFileSync(fixture("shop.yaml")),
    ...Object.fromEntries(templates.map(({ title, code }) => [title, code])),
  });
  expect(shell(codeIn("sh").join(""), cwd).exitCode).toBe(0);
  const { title, code } = blocks.find(({ language }) => language === "http");
  expect(filesIn(cwd)[title]).toContain(code);
});

test("the page lists every option", () => {
  const options = Object.keys(templateOptionsSchema.pipe[1].entries);
  expect(options.filter((name) => !page.text.includes(`| \`${name}`))).toEqual([]);
  expect(options).toContain("templateSet");
  const postman = page.text.split("\n## ").find((section) => section.startsWith("Postman"));
  expect(
    Object.keys(postmanOptions.pipe[1].entries).filter((name) => !postman.includes(`\`${name}\``)),
  ).toEqual([]);
});
