import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/cli.ts";
import { readPage } from "./manual.ts";

const text = ["docs/architecture.md", "CONTRIBUTING.md"]
  .map((path) => readPage(path).text)
  .join("\n");

/** The names in the first column of the table under this header. */
function listFirstColumn(header) {
  const [table] = text.slice(text.indexOf(header)).split("\n\n");
  return table.split("\n").flatMap((row) => row.split("|")[1].match(/(?<=`)[\w./-]+(?=`)/g) ?? []);
}

test("the table of folders is in the order that the import check holds", () => {
  const script = readFileSync(join(ROOT, "scripts/check-imports.ts"), "utf8");
  const layers = /LAYERS = \[([^\]]*)/.exec(script)[1].match(/[\w.-]+/g);
  expect(listFirstColumn("| Folder |").map((name) => name.replace("/", ""))).toEqual(layers);
});

test("the page for contributors names every script of .ci/checks", () => {
  const scripts = readdirSync(join(ROOT, ".ci/checks")).sort();
  expect(listFirstColumn("| Script |")).toEqual(
    scripts.map((name) => name.replace(/^\d+-|\.sh$/g, "")),
  );
});

test("every file and folder that the page names exists", () => {
  const paths = text.match(/(?<=`)[\w./-]+(\/|\.ts)(?=`)/g);
  const bases = ["", "src", "src/run", "src/proof", "src/rules"];
  expect(paths.length).toBeGreaterThan(30);
  expect(paths.filter((path) => !bases.some((base) => existsSync(join(ROOT, base, path))))).toEqual(
    [],
  );
});
