// The least that any generator must do: parse the document, then serialise and write the suites. It
// has to load those suites first, which no generator does, so it prints the seconds that this took.
import { readFileSync, writeFileSync } from "node:fs";

const [documentFile = "", suiteFile = "", outputFile = ""] = process.argv.slice(2);

const parse = documentFile.endsWith(".yaml") ? Bun.YAML.parse : JSON.parse;
parse(readFileSync(documentFile, "utf8"));

const started = performance.now();
const suites: unknown = JSON.parse(readFileSync(suiteFile, "utf8"));
console.log((performance.now() - started) / 1000);

writeFileSync(outputFile, `${JSON.stringify(suites, null, 4)}\n`);
