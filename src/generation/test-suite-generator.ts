import { inject, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../config/config.ts";
import { lazy } from "../data/collections.ts";
import { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import { ResponseExampleExtractor } from "../example-value/response-example-extractor.ts";
import { encodeRequest } from "../http/encoder.ts";
import { describeError } from "../model/errors.ts";
import { listErrors, Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import { token } from "../model/token.ts";
import { Ledger } from "../proof/ledger.ts";
import { snapshotCase } from "../providers/deferred-body.ts";
import type { OperationContext } from "../search/operation-context.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { withLiftedBudget } from "./case-budget.ts";
import { CaseFinisher } from "./case-finisher.ts";
import { uniqueNames } from "./case-names.ts";
import type { GeneratedSuite, SuiteDraft } from "./generated-suite.ts";
import { ProviderOrchestrator } from "./provider-orchestrator.ts";
import { buildValidCase, type ValidCaseResult } from "./valid-case.ts";
import { WarningLog } from "./warning-log.ts";

/** Turns one operation into its suite. */
export interface TestSuiteGenerator {
  generate(operation: Operation, document: ApiDocument): Outcome<SuiteDraft>;
}

/** The suite generator of a container. */
export const TEST_SUITE_GENERATOR = token<TestSuiteGenerator>("TestSuiteGenerator");

/** Builds the valid request, has the providers make cases from it, and assembles the suite. */
@injectable()
export class DefaultTestSuiteGenerator implements TestSuiteGenerator {
  private readonly responses: ResponseExampleExtractor;

  /** @internal */
  constructor(
    @inject(OPTIONS) private readonly options: TestGeneratorExecutionOptions,
    @inject(SchemaExampleValueGenerator) private readonly values: SchemaExampleValueGenerator,
    @inject(ProviderOrchestrator) private readonly orchestrator: ProviderOrchestrator,
    @inject(WarningLog) private readonly warnings: WarningLog,
  ) {
    this.responses = new ResponseExampleExtractor(values);
  }

  generate(operation: Operation, document: ApiDocument): Outcome<GeneratedSuite> {
    const { values, options, warnings } = this;
    const settings = options.testGenerationSettings;
    const context = {
      document,
      operation,
      values,
      settings,
      warn: warnings.warn,
      ledger: new Ledger(operation),
    };
    try {
      const valid = buildValidCase(context);
      const outcome = this.orchestrator.collectTestCases(valid, context);
      if (outcome.kind === "failure") {
        return outcome;
      }
      return Outcome.of(this.assemble(outcome.value, valid, context), listErrors(outcome));
    } catch (thrown) {
      return Outcome.failure({
        operation: operation.name,
        element: "operation",
        message: describeError(thrown),
      });
    }
  }

  private assemble(
    cases: readonly TestCase[],
    valid: ValidCaseResult,
    context: OperationContext,
  ): GeneratedSuite {
    const { operation, ledger } = context;
    const finisher = new CaseFinisher(this.responses, context);
    const testCases = finisher.finishAll(cases);
    const validCase = lazy(() =>
      valid.elementsWithoutValue.length === 0 ? finisher.finish(valid.validCase) : undefined,
    );
    const allNames = lazy(() => this.listNamesWithoutBudget(valid, context));
    return {
      suite: {
        path: operation.path,
        method: operation.method,
        operationName: operation.name,
        testCases,
      },
      operation,
      get validCase() {
        return validCase();
      },
      encode: createCaseEncoder(operation),
      evidenceOf: (testCase) => ledger.evidenceOf(testCase),
      hasWrittenResponse: (testCase) => finisher.hasWrittenResponse(testCase),
      isBeyondBudget: (caseName) => ledger.isCutByBudget && (allNames()?.has(caseName) ?? true),
      ledger,
    };
  }

  /**
   * Gives nothing if even a far larger budget is too small, since any name may then lie beyond it.
   */
  private listNamesWithoutBudget(
    valid: ValidCaseResult,
    context: OperationContext,
  ): Set<string> | undefined {
    const lifted = withLiftedBudget(context);
    const outcome = this.orchestrator.collectTestCases(valid, lifted);
    if (outcome.kind !== "success" || lifted.ledger.isCutByBudget) {
      return undefined;
    }
    return new Set(uniqueNames(outcome.value, lifted.ledger));
  }
}

/** It is made apart from the suite, so that a run can keep it without keeping the cases. */
function createCaseEncoder(operation: Operation): GeneratedSuite["encode"] {
  return (testCase, baseUrl) => encodeRequest(snapshotCase(testCase), operation, baseUrl);
}
