import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PAGE, withCatalog } from "../../scripts/rule-catalog.ts";
import { testGenerationSettings } from "../../src/config/generation-settings.ts";
import { ROOT } from "../support/cli.ts";
import { checkout, readPage, shell } from "./manual.ts";

const read = (page) => readPage(page).text;
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

describe.each([
  "README.md",
  "docs/settings.md",
  "docs/rules.md",
  "docs/coverage.md",
  "docs/migration.md",
])("%s", (page) => {
  const { files, codeIn } = readPage(page);
  const lines = codeIn("sh").flatMap((code) => code.split("\n"));

  test.each(lines.filter((line) => line.startsWith("openapi-testgen ") && !line.includes(" run ")))(
    "%s",
    (command) => {
      const { exitCode, stderr } = shell(command, checkout(files));
      expect([exitCode, stderr]).toEqual([0, expect.not.stringContaining("warning:")]);
    },
  );
});

test("the rule catalog is the code's; `bun run catalog` updates it", () => {
  const page = readFileSync(PAGE, "utf8");
  expect(page).toBe(withCatalog(page));
  expect(page).toContain("IntegerBreakingSchemaValidationRule");
});

test("the settings page names every setting", () => {
  const page = read("docs/settings.md");
  expect(
    Object.keys(testGenerationSettings.pipe[1].entries).filter(
      (key) => !page.includes(`\`${key}\``),
    ),
  ).toEqual([]);
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const prose = read(page).replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, "");
  const dead = [...prose.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      if (!existsSync(join(ROOT, target))) {
        return true;
      }
      return (
        anchor &&
        ![...read(target).matchAll(/^#+ (.*)/gm)].some(
          ([, heading]) => anchorOf(heading) === anchor,
        )
      );
    },
  );
  expect(dead.map(([link]) => link)).toEqual([]);
});
