import { inject, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../config/config.ts";
import { getOrPut, lazy, sortedBy } from "../data/collections.ts";
import { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import { type ResponseExample, ResponseExampleExtractor } from "../example-value/response-example-extractor.ts";
import { encodeRequest } from "../http/encoder.ts";
import { messageOf } from "../model/errors.ts";
import { errorsOf, Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import { token } from "../model/token.ts";
import { Ledger } from "../proof/ledger.ts";
import type { OperationContext } from "../search/operation-context.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { type Baseline, buildBaseline } from "./baseline.ts";
import { keepWithinBudget } from "./case-budget.ts";
import { uniqueNames, withoutRepeats } from "./case-names.ts";
import { expectedStatusOf } from "./expected-status.ts";
import type { GeneratedSuite, SuiteDraft } from "./generated-suite.ts";
import { ProviderOrchestrator } from "./provider-orchestrator.ts";
import { WarningLog } from "./warning-log.ts";

/** Turns one operation into its suite. */
export interface TestSuiteGenerator {
  generate(operation: Operation, document: ApiDocument): Outcome<SuiteDraft>;
}

/** The suite generator of a container. */
export const TEST_SUITE_GENERATOR = token<TestSuiteGenerator>("TestSuiteGenerator");

/** Builds the baseline, runs the providers, and enforces the case budget. */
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
    const context = { document, operation, values, settings, warn: warnings.warn, ledger: new Ledger(operation) };
    try {
      const baseline = buildBaseline(context);
      const outcome = this.orchestrator.provideTestCases({ ...context, validCase: baseline.validCase });
      if (outcome.kind === "failure") return outcome;
      return Outcome.of(this.assemble(outcome.value, baseline, context), errorsOf(outcome));
    } catch (thrown) {
      return Outcome.failure({ operation: operation.name, element: "operation", message: messageOf(thrown) });
    }
  }

  private assemble(
    provided: readonly TestCase[],
    { validCase, unsound }: Baseline,
    context: OperationContext,
  ): GeneratedSuite {
    const { operation, settings, ledger, warn } = context;
    const isSound = unsound.length === 0;
    const isWrongOnce = (testCase: TestCase): boolean =>
      unsound.every(
        (element) => ledger.evidenceOf(testCase)?.element === element && testCase.expectedStatusCode !== 415,
      );
    const all = [...(isSound && settings.includeValidCase ? [validCase] : []), ...provided.filter(isWrongOnce)];
    const cases = keepWithinBudget(withoutRepeats(all, ledger), context);
    const responses = new Map<number, ResponseExample>();
    const responseTo = (status: number) =>
      getOrPut(responses, status, () => this.responses.extract(operation, status, warn));
    const finish = (testCase: TestCase, name: string): TestCase => {
      const expectedStatusCode = expectedStatusOf(testCase, context);
      const { body, mediaType } = responseTo(expectedStatusCode);
      const finished = { ...testCase };
      finished.name = name;
      finished.expectedStatusCode = expectedStatusCode;
      if (testCase.expectedBody === null) {
        finished.expectedBody = body;
        finished.responseBodyMediaType = mediaType;
      }
      const evidence = ledger.evidenceOf(testCase);
      return evidence
        ? ledger.record(finished, name === testCase.name ? evidence : { ...evidence, bareName: testCase.name })
        : finished;
    };
    const finishedBaseline = lazy(() => (isSound ? finish(validCase, validCase.name) : undefined));
    const names = uniqueNames(cases, ledger);
    const testCases = sortedBy(
      cases.map((testCase, i) => finish(testCase, names[i] ?? testCase.name)),
      ({ name }) => name,
    );
    return {
      suite: { path: operation.path, method: operation.method, operationName: operation.name, testCases },
      operation,
      get validCase() {
        return finishedBaseline();
      },
      encode: (testCase, baseUrl) => encodeRequest(testCase, operation, baseUrl),
      evidenceOf: (testCase) => ledger.evidenceOf(testCase),
      hasWrittenResponse({ expectedBody, expectedStatusCode }) {
        const { body, isWritten } = responseTo(expectedStatusCode);
        return expectedBody !== null && (isWritten || expectedBody !== body);
      },
      isBeyondBudget: () => ledger.isCutByBudget,
      ledger,
    };
  }
}
