import { cpSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { binary, ROOT, tempFolder } from "../support/cli.ts";

/** A page of the manual, with its code blocks. One with a title shows that file, or a part of it. */
export function readPage(path) {
  const text = readFileSync(join(ROOT, path), "utf8");
  const blocks = [...text.matchAll(/^```(\w+)(?: title="(.+)")?\n([\s\S]*?)^```$/gm)].map(
    ([, language, title, code]) => ({ language, title, code }),
  );
  return {
    text,
    blocks,
    codeIn: (wanted) =>
      blocks.filter(({ language }) => language === wanted).map(({ code }) => code),
    files: Object.fromEntries(
      blocks.filter(({ title }) => title).map(({ title, code }) => [title, code]),
    ),
  };
}

/** A folder that stands for the root of the repository, with these files too. */
export function checkout(files) {
  const cwd = tempFolder(files);
  cpSync(join(ROOT, "fixtures"), join(cwd, "fixtures"), { recursive: true });
  return cwd;
}

/** Runs the commands of a page up to the first that fails, with the binary and Bun on the `PATH`. */
export function shell(script, cwd = checkout()) {
  const PATH = [dirname(binary()), dirname(process.execPath), process.env.PATH].join(delimiter);
  const { exitCode, stdout, stderr } = Bun.spawnSync(["bash", "-eo", "pipefail", "-c", script], {
    cwd,
    env: { PATH },
  });
  return { exitCode, stdout: String(stdout), stderr: String(stderr) };
}
