import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { XMLParser } from "fast-xml-parser";

const ENDINGS = { failure: "failed", error: "broken", skipped: "skipped" };

function listReportFiles(path) {
  const files = /\.(xml|json)$/.test(path)
    ? [path]
    : readdirSync(path).map((name) => join(path, name));
  return files.filter((name) => name.endsWith(".xml"));
}

export const readReportTexts = (path) =>
  listReportFiles(path).map((file) => readFileSync(file, "utf8"));

/** Gives each test of a JUnit report, or of a folder of them, with how it ended. */
export function readJUnitReport(path) {
  const parser = new XMLParser({ ignoreAttributes: false, processEntities: false });
  return listReportFiles(path).flatMap((file) =>
    listTests(parser.parse(readFileSync(file, "utf8")))
      .filter((test) => !isGroup(test["@_name"]))
      .map((test) => ({
        name: test["@_name"],
        // Maven names each report after its class. Inside, the class may go by its display name.
        className: basename(file, ".xml").replace(/^TEST-/, ""),
        ending: Object.entries(ENDINGS).find(([element]) => element in test)?.[1] ?? "passed",
      })),
  );
}

/** Deno reports each `describe` as a test too, and their titles start with a method. */
const isGroup = (name) => /^[A-Z]+ \//.test(name) && !name.includes(" &gt; ");

function listTests(node) {
  const suites = [node.testsuites, node.testsuite].flat().filter(Boolean);
  return [...[node.testcase ?? []].flat(), ...suites.flatMap(listTests)];
}
