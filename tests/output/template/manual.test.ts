import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { templateOptionsSchema } from "../../../src/output/template/options.ts";
import { binary, fixture, tempFolder } from "../../support/cli.ts";
import { blocks, page } from "./manual.ts";
import { filesIn } from "./render.ts";

test("the commands of the page write what it shows", () => {
  const templates = blocks.filter(({ language }) => language === "mustache");
  const cwd = tempFolder({
    "openapi.yaml": readFileSync(fixture("shop.yaml")),
    ...Object.fromEntries(templates.map(({ title, text }) => [title, text])),
  });
  const script = blocks.flatMap(({ language, text }) => (language === "sh" ? text : [])).join("");
  const env = { PATH: dirname(binary()) + delimiter + process.env.PATH };
  expect(Bun.spawnSync(["sh", "-ec", script], { cwd, env }).exitCode).toBe(0);
  const shown = blocks.filter(({ language }) => language === "python" || language === "http");
  expect(shown).toHaveLength(2);
  for (const { title, text } of shown) expect(filesIn(cwd)[title]).toContain(text);
});

test("the page lists every option", () => {
  const options = Object.keys(templateOptionsSchema.pipe[1].entries);
  expect(options.filter((name) => !page.includes(`| \`${name}`))).toEqual([]);
  expect(options).toContain("templateSet");
});
