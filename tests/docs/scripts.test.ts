import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { ROOT, tempFolder } from "../support/cli.ts";
import { readPage, shell } from "./manual.ts";

describe.each(["extending.md", "library.md"])("%s", (page) => {
  const { blocks, codeIn } = readPage(`docs/${page}`);
  // Every block but the commands is a file, named in its first line.
  const files = blocks
    .filter(({ language }) => language !== "sh")
    .map(({ code }) => [/^\S+ (.+)/.exec(code)[1], code]);
  const tsconfig = JSON.stringify({ extends: join(ROOT, "tsconfig.json") });

  test.each(codeIn("sh"))("%s", (command) => {
    const cwd = tempFolder({ ...Object.fromEntries(files), "tsconfig.json": tsconfig });
    const { exitCode, stderr } = shell(command, cwd);
    expect(exitCode, stderr).toBe(0);
  });
});
