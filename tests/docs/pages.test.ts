import { describe, expect, test } from "bun:test";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { PAGE, withCatalog } from "../../scripts/rule-catalog.ts";
import { testGenerationSettings } from "../../src/config/generation-settings.ts";
import { binary, ROOT, tempFolder } from "../support/cli.ts";

const read = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) => [...read(page).matchAll(/^```(\w+)(?: title="(.+)")?\n([\s\S]*?)^```$/gm)];
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

describe.each(["README.md", "docs/settings.md", "docs/rules.md", "docs/coverage.md"])("%s", (page) => {
  const blocks = blocksOf(page);
  const files = Object.fromEntries(blocks.filter(([, , title]) => title).map(([, , title, text]) => [title, text]));
  const lines = blocks.filter(([, language]) => language === "sh").flatMap(([, , , text]) => text.split("\n"));

  test.each(lines.filter((line) => line.startsWith("openapi-testgen ") && !line.includes(" run ")))("%s", (command) => {
    const cwd = tempFolder(files);
    cpSync(join(ROOT, "fixtures/shop.yaml"), join(cwd, "fixtures/shop.yaml"));
    const env = { ...process.env, PATH: [dirname(binary()), process.env.PATH].join(delimiter) };
    const { exitCode, stderr } = Bun.spawnSync(["bash", "-c", command], { cwd, env });
    expect([exitCode, `${stderr}`]).toEqual([0, expect.not.stringContaining("warning:")]);
  });
});

test("the rule catalog is the code's; `bun run catalog` updates it", () => {
  const page = readFileSync(PAGE, "utf8");
  expect(page).toBe(withCatalog(page));
  expect(page).toContain("IntegerBreakingSchemaValidationRule");
});

test("the settings page names every setting", () => {
  const page = read("docs/settings.md");
  expect(Object.keys(testGenerationSettings.pipe[1].entries).filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const prose = read(page).replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, "");
  const dead = [...prose.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(ROOT, target))) return true;
    return anchor && ![...read(target).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchorOf(heading) === anchor);
  });
  expect(dead.map(([link]) => link)).toEqual([]);
});
