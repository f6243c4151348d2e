import { groupBy } from "../data/collections.ts";
import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { GenerationError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import type { TestSuite } from "../model/test-case.ts";
import { readSuiteFile } from "../output/suite-writer/read-suites.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { isValidCase } from "./verdict.ts";

/** The suites of the files by their operations, and an error for each that the document has no operation for. */
export function readSavedSuites(paths: readonly string[], { operations }: ApiDocument, warn: Warn) {
  const byName = new Map(operations.map((operation) => [operation.name, operation]));
  // An `operationId` may have changed since the suite was saved.
  const operationOf = (saved: TestSuite): Operation | undefined =>
    byName.get(saved.operationName) ??
    operations.find(({ method, path }) => method === saved.method && path === saved.path);
  const byOperation = groupBy(
    paths.flatMap((path) => readSuiteFile(path, warn)),
    operationOf,
  );
  const errors = (byOperation.get(undefined) ?? []).map(
    ({ operationName, method, path }): GenerationError => ({
      operation: operationName,
      element: "operation",
      message: `The document has no ${method} ${path}, so its saved cases were not run.`,
    }),
  );
  return { byOperation, errors };
}

/** A saved suite, with what today's generation knows of the cases of the same names. */
export function reviveSuite(saved: TestSuite, generated: GeneratedSuite): GeneratedSuite {
  const byName = new Map(generated.suite.testCases.map((testCase) => [testCase.name, testCase]));
  return {
    ...generated,
    suite: saved,
    validCase: saved.testCases.find(isValidCase) ?? generated.validCase,
    evidenceOf({ name }) {
      const twin = byName.get(name);
      return twin && generated.evidenceOf(twin);
    },
  };
}
