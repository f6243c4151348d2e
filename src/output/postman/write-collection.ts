import { parseOptions } from "../../config/parse-options.ts";
import { valueUnder } from "../../data/pointer.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { ArtifactContext } from "../artifact-generator.ts";
import { type SetUpSources, TestExporter } from "../exported/test-exporter.ts";
import { listCredentials, listVariables } from "../exported/uses.ts";
import { keepSavedOperations, type SavedEntries } from "../saved-operations.ts";
import { buildFindingItem, buildItem } from "./item.ts";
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
  const isOfFindings = options.findings !== undefined;
  // It must not replace the collection of the suites, whose config it shares.
  const fileName = isOfFindings
    ? options.outputFileName.replace(/[^/\\]*$/, "findings.$&")
    : options.outputFileName;
  if (!isOfFindings) {
    keepSavedOperations(fileName, FOLDERS, context);
  }
  const exporter = await TestExporter.open(options, context, sources);
  const findings = await exporter.exportFindings();
  const credentials = new Set(
    listCredentials(findings.flatMap(({ steps }) => steps.map(({ request }) => request))),
  );

  function* buildFolders(): Iterable<object> {
    if (isOfFindings) {
      yield {
        name: "Findings",
        item: findings.map((finding) => buildFindingItem(finding, exporter)),
      };
      return;
    }
    for (const generated of suites) {
      const { operation } = generated;
      const { tests } = exporter.exportSuite(generated);
      for (const name of tests.flatMap(listVariables)) {
        credentials.add(name);
      }
      const item = tests.map((test) => buildItem(test, operation, exporter));
      yield { name: operation.name, description: `${operation.method} ${operation.path}`, item };
    }
  }

  // The folders are written one at a time. The variables and the scripts follow, since they depend
  // on all of them.
  function* printCollection(): Iterable<string> {
    yield `{\n${printMembers({ info: { name: context.document.title, schema: SCHEMA } })},\n${INDENT}"item": [`;
    let separator = "";
    for (const folder of buildFolders()) {
      yield separator +
        `\n${JSON.stringify(folder, null, INDENT)}`.replaceAll("\n", `\n${INDENT}${INDENT}`);
      separator = ",";
    }
    const names = [...credentials].sort();
    const rest = {
      variable: [
        { key: "baseUrl", value: options.baseUrl },
        ...names.map((key) => ({ key, value: "" })),
      ],
      event: buildCollectionEvents(exporter, options),
      protocolProfileBehavior: SEND_AS_WRITTEN,
    };
    yield `\n${INDENT}],\n${printMembers(rest)}\n}\n`;
  }

  context.files.write(fileName, printCollection());
}

function printMembers(members: object): string {
  return JSON.stringify(members, null, INDENT).slice("{\n".length, -"\n}".length);
}
