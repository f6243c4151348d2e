import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { templateOptionsSchema } from "../../src/output/template/options.ts";
import { filesIn } from "../output/template/render.ts";
import { fixture, tempFolder } from "../support/cli.ts";
import { readPage, shell } from "./manual.ts";

const page = readPage("docs/test-code.md");

test("the commands of the page write what it shows", () => {
  const templates = page.blocks.filter(({ language }) => language === "mustache");
  const cwd = tempFolder({
    "openapi.yaml": readFileSync(fixture("shop.yaml")),
    ...Object.fromEntries(templates.map(({ title, code }) => [title, code])),
  });
  expect(shell(page.codeIn("sh").join(""), cwd).exitCode).toBe(0);
  const shown = page.blocks.filter(({ language }) => language === "python" || language === "http");
  expect(shown).toHaveLength(2);
  for (const { title, code } of shown) expect(filesIn(cwd)[title]).toContain(code);
});

test("the page lists every option", () => {
  const options = Object.keys(templateOptionsSchema.pipe[1].entries);
  expect(options.filter((name) => !page.text.includes(`| \`${name}`))).toEqual([]);
  expect(options).toContain("templateSet");
});
