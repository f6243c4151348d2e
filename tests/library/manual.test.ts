import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { binary, ROOT, tempFolder } from "../support/cli.ts";

describe.each(["extending.md", "library.md"])("%s", (page) => {
  const blocks = [...readFileSync(join(ROOT, "docs", page), "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms)];
  const commands = blocks.filter(([, language]) => language === "sh").map(([, , text]) => text);
  // Every other block is a file, named in its first line.
  const files = blocks
    .filter(([, language]) => language !== "sh")
    .map(([, , text]) => [/^\S+ (.+)/.exec(text)[1], text]);
  const tsconfig = JSON.stringify({ extends: join(ROOT, "tsconfig.json") });

  test.each(commands)("%s", (command) => {
    const cwd = tempFolder({ ...Object.fromEntries(files), "tsconfig.json": tsconfig });
    const PATH = [dirname(binary()), dirname(process.execPath), process.env.PATH].join(delimiter);
    const { exitCode, stderr } = Bun.spawnSync(["bash", "-eo", "pipefail", "-c", command], {
      cwd,
      env: { ...process.env, PATH },
    });
    expect(exitCode, `${stderr}`).toBe(0);
  });
});
