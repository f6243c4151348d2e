import { groupBy } from "../../data/collections.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { IgnoreConfigHandler } from "../../generation/ignore-config-handler.ts";
import type { GenerationError } from "../../model/errors.ts";
import type { Warn } from "../../model/report.ts";
import { type TestCase, type TestSuite, VALID_CASE_NAME } from "../../model/test-case.ts";
import { readSuiteFile } from "../../output/suite-writer/read-suites.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import type { SuiteToSend } from "../client/suite-to-send.ts";

/** What a run needs of a suite, whether it was generated or read from a file. */
export interface PlannedSuite extends SuiteToSend {
  readonly cases: readonly TestCase[];
  /** Whether `ignoreTestCases` names the valid request, so that its crash is not to be reported. */
  readonly ignoresValidCase: boolean;
  /**
   * The case as it is generated today, which shows what a user has edited. For a user's own case,
   * the valid request.
   */
  findGenerated(testCase: TestCase): TestCase;
}

export interface SavedSuites {
  readonly byOperation: ReadonlyMap<Operation | undefined, readonly TestSuite[]>;
  /** One for each suite whose operation the document does not have. */
  readonly errors: readonly GenerationError[];
}

export function isValidCase({ name, rule, expectedStatusCode }: TestCase): boolean {
  return name === VALID_CASE_NAME && rule === null && expectedStatusCode < 400;
}

export function toPlannedSuite(
  generated: GeneratedSuite,
  filters: IgnoreConfigHandler,
): PlannedSuite {
  const { operation, validCase, encode, evidenceOf, suite } = generated;
  const ignoresValidCase = filters.ignoresCase(operation, VALID_CASE_NAME);
  return {
    operation,
    validCase,
    encode,
    evidenceOf,
    cases: suite.testCases,
    ignoresValidCase,
    findGenerated: (testCase) => testCase,
  };
}

export function readSavedSuites(
  paths: readonly string[],
  { operations }: ApiDocument,
  warn: Warn,
): SavedSuites {
  const byName = new Map(operations.map((operation) => [operation.name, operation]));
  // An `operationId` may have changed since the suite was saved.
  const findOperation = (saved: TestSuite): Operation | undefined =>
    byName.get(saved.operationName) ??
    operations.find(({ method, path }) => method === saved.method && path === saved.path);
  const suites = paths.flatMap((path) => readSuiteFile(path, warn));
  const byOperation = groupBy(suites, findOperation);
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
export function reviveSuite(
  saved: TestSuite,
  generated: GeneratedSuite,
  filters: IgnoreConfigHandler,
): PlannedSuite {
  const byName = new Map(generated.suite.testCases.map((testCase) => [testCase.name, testCase]));
  const revived = filters.filter({
    ...generated,
    suite: saved,
    validCase: saved.testCases.find(isValidCase) ?? generated.validCase,
    evidenceOf({ name }) {
      const twin = byName.get(name);
      return twin && generated.evidenceOf(twin);
    },
  });
  return {
    ...toPlannedSuite(revived, filters),
    findGenerated: (testCase) => byName.get(testCase.name) ?? generated.validCase ?? testCase,
  };
}
