import { expect, setDefaultTimeout, test } from "bun:test";
import { cpSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { resolveConfig } from "../../src/config/config.ts";
import { binary, ROOT, tempFolder } from "../support/cli.ts";

setDefaultTimeout(60_000);

const PAGE = readFileSync(join(ROOT, "docs/documents.md"), "utf8");
const blocks = (language) =>
  [...PAGE.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);

function shell(script) {
  const cwd = tempFolder();
  cpSync(join(ROOT, "fixtures"), join(cwd, "fixtures"), { recursive: true });
  return Bun.spawnSync(["sh", "-ec", script], { cwd, env: { PATH: dirname(binary()) + delimiter + process.env.PATH } });
}

test.each(blocks("sh"))("the commands of the page on documents succeed (%#)", (script) => {
  const { exitCode, stderr } = shell(script);
  expect([exitCode, String(stderr)]).toEqual([0, expect.stringContaining("test-suites.json")]);
});

test.each(blocks("console"))("a command prints what the page shows (%#)", (block) => {
  const [command, ...output] = block.split("\n");
  expect(String(shell(command.slice("$ ".length)).stdout)).toBe(output.join("\n"));
});

test("the page has every limit, with its default", () => {
  const { parserSettings, testGenerationSettings } = resolveConfig();
  const limits = Object.entries({ ...parserSettings, ...testGenerationSettings.valueLimits });
  const documented = [...PAGE.matchAll(/^\| `(\w+)` +\| (\d+) +\|/gm)].map(([, name, value]) => [name, Number(value)]);
  expect(Object.fromEntries(documented)).toEqual(
    Object.fromEntries(limits.filter(([, value]) => typeof value === "number")),
  );
});
