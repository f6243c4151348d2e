import { parseOptions } from "../../config/parse-options.ts";
import { valueUnder } from "../../data/pointer.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { ArtifactContext } from "../artifact-generator.ts";
import { listVariables } from "../exported/code-writer.ts";
import { type SetUpSources, TestExporter } from "../exported/test-exporter.ts";
import { keepSavedOperations, type SavedEntries } from "../saved-operations.ts";
import { buildItem } from "./item.ts";
import { postmanOptions } from "./options.ts";
import { buildCollectionEvents } from "./scripts.ts";

const SCHEMA = "https://schema.getpostman.com/json/collection/v2.1.0/collection.json";
const INDENT = "  ";

/** Each request is sent as it was encoded, and is not helped by an earlier answer's cookies. */
const SEND_AS_WRITTEN = { disableUrlEncoding: true, disableCookies: true, followRedirects: false };

const FOLDERS: SavedEntries = {
  list: ["item"],
  readRoute: (folder) => String(valueUnder(folder, ["description"])),
};

/**
 * Writes a collection in the format v2.1, with a folder for each operation and a request for each
 * case.
 */
export async function writeCollection(
  suites: Iterable<GeneratedSuite>,
  context: ArtifactContext,
  sources: SetUpSources,
): Promise<void> {
  const options = parseOptions(postmanOptions, context.options, "Generator options");
  keepSavedOperations(options.outputFileName, FOLDERS, context);
  const exporter = await TestExporter.open(options, context.document, sources);
  const credentials = new Set<string>();

  const buildFolder = (generated: GeneratedSuite): object => {
    const { operation } = generated;
    const tests = exporter.exportTests(generated);
    for (const name of tests.flatMap(listVariables)) {
      credentials.add(name);
    }
    const item = tests.map((test) => buildItem(test, operation, options.setUp));
    return { name: operation.name, description: `${operation.method} ${operation.path}`, item };
  };

  // The folders are written one at a time. The variables and the scripts follow, since they depend
  // on all of them.
  function* printCollection(): Iterable<string> {
    yield `{\n${printMembers({ info: { name: context.document.title, schema: SCHEMA } })},\n${INDENT}"item": [`;
    let separator = "";
    for (const generated of suites) {
      yield separator +
        `\n${JSON.stringify(buildFolder(generated), null, INDENT)}`.replaceAll(
          "\n",
          `\n${INDENT}${INDENT}`,
        );
      separator = ",";
    }
    const names = [...credentials].sort();
    const rest = {
      variable: [
        { key: "baseUrl", value: options.baseUrl },
        ...names.map((key) => ({ key, value: "" })),
      ],
      event: buildCollectionEvents(exporter, options.setUp),
      protocolProfileBehavior: SEND_AS_WRITTEN,
    };
    yield `\n${INDENT}],\n${printMembers(rest)}\n}\n`;
  }

  context.files.write(options.outputFileName, printCollection());
}

function printMembers(members: object): string {
  return JSON.stringify(members, null, INDENT).slice("{\n".length, -"\n}".length);
}
