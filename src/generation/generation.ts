import { inject, injectable } from "tsyringe";
import { isVerbose, OPTIONS, type TestGeneratorExecutionOptions } from "../config/config.ts";
import { sortedBy } from "../data/collections.ts";
import { LOGGER, type Logger } from "../model/logger.ts";
import { listErrors } from "../model/outcome.ts";
import type { GenerationReport } from "../model/report.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { ExtensionErrors } from "./extension-errors.ts";
import type { GeneratedSuite } from "./generated-suite.ts";
import { IgnoreConfigHandler } from "./ignore-config-handler.ts";
import { SettingsCheck } from "./settings-check.ts";
import { generateSafely } from "./suite-draft.ts";
import { TEST_SUITE_GENERATOR, type TestSuiteGenerator } from "./test-suite-generator.ts";
import { WarningLog } from "./warning-log.ts";

/**
 * Hears of each operation as it is done. Its suite is absent where it was left out or failed, and
 * may have no cases.
 */
export type OperationListener = (
  operation: Operation,
  generated: GeneratedSuite | undefined,
) => void;

/** Generates the suites of one document, one at a time. */
export interface GenerationPass {
  readonly filters: IgnoreConfigHandler;
  /** Nothing where the operation is left out or fails. The report says which. */
  generate(operation: Operation): GeneratedSuite | undefined;
  /** The whole suite of any operation, with no filter and no entry in the report. */
  generateUnreported(operation: Operation): GeneratedSuite | undefined;
}

/** One pass over a document. The report is complete once the suites have been taken. */
@injectable()
export class Generation {
  readonly report: GenerationReport;
  private isSaved: (operation: Operation) => boolean = () => false;

  constructor(
    @inject(OPTIONS) private readonly options: TestGeneratorExecutionOptions,
    @inject(TEST_SUITE_GENERATOR) private readonly generator: TestSuiteGenerator,
    @inject(SettingsCheck) private readonly settingsCheck: SettingsCheck,
    @inject(WarningLog) private readonly log: WarningLog,
    @inject(LOGGER) private readonly logger: Logger,
    @inject(ExtensionErrors) private readonly extensionErrors: ExtensionErrors,
  ) {
    const operations = { successful: [], partial: [], failed: [], notTested: [] };
    this.report = {
      operations,
      cases: 0,
      coverage: { constraints: 0, covered: 0, unbreakable: 0 },
      errors: [],
      warnings: log.warnings,
    };
  }

  /**
   * The suites that have cases, by name. Each is made when it is asked for, so memory follows the
   * document.
   */
  *suites(document: ApiDocument, listener: OperationListener = () => {}): Iterable<GeneratedSuite> {
    const pass = this.open(document);
    if (this.options.testGenerationSettings.errorMode === "COLLECT_ALL") {
      yield* generateEach(
        sortedBy(document.operations, ({ name }) => name),
        pass,
        listener,
      );
    } else {
      yield* sortedBy(
        generateEach(document.operations, pass, listener),
        ({ operation }) => operation.name,
      );
    }
  }

  /**
   * Checks the settings against the document, for a caller that takes the operations in an order of
   * its own.
   */
  open(document: ApiDocument): GenerationPass {
    this.settingsCheck.check(document);
    const settings = this.options.testGenerationSettings;
    const isUnchanged = (operation: Operation): boolean =>
      document.changes?.changed.has(operation.name) === false && !this.isSaved(operation);
    const filters = new IgnoreConfigHandler(
      settings,
      document.operations,
      this.log.warn,
      isUnchanged,
    );
    const mostErrors = settings.errorMode === "FAIL_FAST" ? 1 : settings.maxErrors;
    return {
      filters,
      generate: (operation) => {
        if (this.report.errors.length < mostErrors && filters.includes(operation)) {
          return this.generate(operation, document, filters);
        }
        this.report.operations.notTested.push(operation.name);
        return undefined;
      },
      generateUnreported: (operation) => {
        const outcome = generateSafely(this.generator, operation, document);
        this.extensionErrors.take(operation);
        return outcome.kind === "failure" ? undefined : outcome.value;
      },
    };
  }

  /** Has these operations generated under `changedSince` too, though they have not changed. */
  keepSaved(isSaved: (operation: Operation) => boolean): void {
    this.isSaved = isSaved;
  }

  private generate(
    operation: Operation,
    document: ApiDocument,
    filters: IgnoreConfigHandler,
  ): GeneratedSuite | undefined {
    const { report } = this;
    const outcome = generateSafely(this.generator, operation, document);
    const errors = [...listErrors(outcome), ...this.extensionErrors.take(operation)];
    report.errors.push(...errors);
    if (outcome.kind === "failure") {
      report.operations.failed.push(operation.name);
      return undefined;
    }
    const generated = filters.filter(outcome.value);
    const { testCases } = generated.suite;
    if (errors.length > 0) {
      report.operations.partial.push(operation.name);
    } else if (testCases.length > 0) {
      report.operations.successful.push(operation.name);
    } else {
      report.operations.notTested.push(operation.name);
    }
    report.cases += testCases.length;
    const counted = generated.ledger.count(testCases);
    for (const key of ["constraints", "covered", "unbreakable"] as const) {
      report.coverage[key] += counted[key];
    }
    if (isVerbose(this.options)) {
      this.describe(generated);
    }
    return generated;
  }

  private describe({ suite, evidenceOf }: GeneratedSuite): void {
    for (const testCase of suite.testCases) {
      const { rule = testCase.rule, constraints = [] } = evidenceOf(testCase) ?? {};
      const places = constraints.map(({ pointer }) => ` at ${pointer}`).join(",");
      this.logger.debug(
        `${suite.operationName}: "${testCase.name}" by ${rule ?? "no rule, as the valid case"}${places}`,
      );
    }
  }
}

function* generateEach(
  operations: readonly Operation[],
  pass: GenerationPass,
  listener: OperationListener,
): Iterable<GeneratedSuite> {
  for (const operation of operations) {
    const generated = pass.generate(operation);
    listener(operation, generated);
    if (generated?.suite.testCases.length) {
      yield generated;
    }
  }
}
