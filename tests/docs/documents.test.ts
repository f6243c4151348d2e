import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { resolveConfig } from "../../src/config/config.ts";
import { fixture } from "../support/cli.ts";
import { readPage, shell } from "./manual.ts";

const { text, codeIn, files } = readPage("docs/documents.md");

test.each(codeIn("sh"))("the commands of the page on documents succeed (%#)", (script) => {
  const { exitCode, stderr } = shell(script);
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining("test-suites.json")]);
});

test.each(codeIn("console"))("a command prints what the page shows (%#)", (block) => {
  const [command, ...output] = block.split("\n");
  expect(shell(command.slice("$ ".length)).stdout).toBe(output.join("\n"));
});

test("the overlay on the page is the fixture", () => {
  expect(files["fixtures/shop.overlay.yaml"]).toBe(
    readFileSync(fixture("shop.overlay.yaml"), "utf8"),
  );
});

test("the page has every limit, with its default", () => {
  const { parserSettings, testGenerationSettings } = resolveConfig();
  const limits = Object.entries({ ...parserSettings, ...testGenerationSettings.valueLimits });
  const documented = [...text.matchAll(/^\| `(\w+)` +\| (\d+) +\|/gm)].map(([, name, value]) => [
    name,
    Number(value),
  ]);
  expect(Object.fromEntries(documented)).toEqual(
    Object.fromEntries(limits.filter(([, value]) => typeof value === "number")),
  );
});
