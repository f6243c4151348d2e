import { getOrPut, sortedBy } from "../data/collections.ts";
import type {
  ResponseExample,
  ResponseExampleExtractor,
} from "../example-value/response-example-extractor.ts";
import type { TestCase } from "../model/test-case.ts";
import { copyCase } from "../providers/deferred-body.ts";
import type { OperationContext } from "../search/operation-context.ts";
import { uniqueNames } from "./case-names.ts";
import { findExpectedStatus } from "./expected-status.ts";

/** Gives the cases of one operation their final names, and the answers that they expect. */
export class CaseFinisher {
  private readonly responses = new Map<number, ResponseExample>();

  constructor(
    private readonly extractor: ResponseExampleExtractor,
    private readonly context: OperationContext,
  ) {}

  /** The finished cases are sorted by name. */
  finishAll(cases: readonly TestCase[]): TestCase[] {
    const names = uniqueNames(cases, this.context.ledger);
    const finished = cases.map((testCase, index) => this.finish(testCase, names[index]));
    return sortedBy(finished, ({ name }) => name);
  }

  /** The case itself stays as it is, since a provider may hold on to it. */
  finish(testCase: TestCase, name: string = testCase.name): TestCase {
    const finished = copyCase(testCase);
    finished.name = name;
    finished.expectedStatusCode = findExpectedStatus(testCase, this.context);
    const response = this.findResponse(finished.expectedStatusCode);
    if (testCase.expectedBody === null) {
      finished.expectedBody = response.body;
      finished.responseBodyMediaType = response.mediaType;
    }

    const { ledger } = this.context;
    const evidence = ledger.evidenceOf(testCase);
    if (evidence === undefined) {
      return finished;
    }
    return ledger.record(
      finished,
      name === testCase.name ? evidence : { ...evidence, bareName: testCase.name },
    );
  }

  hasWrittenResponse({ expectedBody, expectedStatusCode }: TestCase): boolean {
    const { body, isWritten } = this.findResponse(expectedStatusCode);
    return expectedBody !== null && (isWritten || expectedBody !== body);
  }

  private findResponse(status: number): ResponseExample {
    const { operation, warn } = this.context;
    return getOrPut(this.responses, status, () => this.extractor.extract(operation, status, warn));
  }
}
