import type { CodeWriter } from "../exported/code-writer.ts";
import type { PlannedTest } from "../exported/model.ts";
import { drawsFreshValues, listCalledFunctions } from "../exported/uses.ts";
import type { buildCodeView } from "./code-view.ts";

interface FileContent {
  readonly tests: readonly PlannedTest[];
  readonly codes: readonly ReturnType<typeof buildCodeView>[];
  /** Set where the file has a function for the valid request. */
  readonly valid: PlannedTest | undefined;
  readonly isCompact: boolean;
}

/** Says what a file has to import. */
export function buildUsesView({ tests, codes, valid, isCompact }: FileContent, writer: CodeWriter) {
  const { hasFixtures } = writer.naming;
  const planned = valid ? [...tests, valid] : tests;
  const requests = planned.map(({ request }) => request);
  const uses = {
    functions: [
      ...new Set(requests.flatMap((request) => writer.listCredentialReaders(request))),
    ].sort(),
    variables: codes.some(({ variables, skipReason }) => variables !== "" && skipReason === null),
    expectedFields: codes.some(({ expectedFields }) => expectedFields !== null),
    skips: codes.some(({ skipReason }) => skipReason !== null),
    statuses: codes.some(({ statuses }) => statuses !== null),
    exactStatus: codes.some(({ statuses }) => statuses === null),
    fresh: drawsFreshValues(requests),
    missing: codes.some(({ missing }) => missing !== null),
    known: codes.some(({ known }) => known !== null),
    control: codes.some(({ control }) => control),
    resources: listImportedFunctions(planned, writer).join(", "),
  };
  // pytest skips a test by its own means, and a table is checked by the shared code.
  const inTests = {
    "assert fields": uses.expectedFields,
    "assert status": uses.statuses,
    "known finding": uses.known,
    requires: uses.variables && !hasFixtures,
    skipped: uses.skips && !hasFixtures,
  };
  const helpers = Object.entries({ ...(!isCompact && inTests), http: valid }).flatMap(
    ([name, isUsed]) => (isUsed ? writer.name(name) : []),
  );
  return { ...uses, support: [...helpers, ...uses.functions].sort().join(", ") };
}

/**
 * pytest finds a fixture only in the test's own file, so those that fixtures need are imported too.
 */
function listImportedFunctions(tests: readonly PlannedTest[], writer: CodeWriter): string[] {
  const direct = tests.flatMap(({ needs, cleanUp }) => [...needs, ...(cleanUp ? [cleanUp] : [])]);
  const fixtures = writer.naming.hasFixtures ? tests.flatMap(listCalledFunctions) : [];
  const imported = [...direct, ...fixtures.filter(({ kind }) => kind !== "clean-up")];
  return [...new Set(imported.map((named) => writer.nameFunction(named)))].sort();
}
