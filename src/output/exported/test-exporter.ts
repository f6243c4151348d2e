import type { TestGeneratorExecutionOptions } from "../../config/config.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { Generation } from "../../generation/generation.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { ApiDocument } from "../../spec/document.ts";
import { listAcceptedStatuses } from "./accepted-statuses.ts";
import { CredentialVariables } from "./credential-variables.ts";
import { addExtraHeaders } from "./extra-headers.ts";
import { Marks } from "./marks.ts";
import type { CleanUpFunction, ExportedTest, ResourceFunction } from "./model.ts";
import type { ExportOptions } from "./options.ts";
import type { SetUpPlanner } from "./set-up/set-up-planner.ts";

/** What set-up needs besides the document: the config, and the valid request of any operation. */
export interface SetUpSources {
  readonly config: TestGeneratorExecutionOptions;
  readonly generation: Generation;
}

/** Turns cases into tests that run without this tool, in no language yet. */
export class TestExporter {
  private constructor(
    private readonly options: ExportOptions,
    private readonly credentials: CredentialVariables,
    private readonly planner: SetUpPlanner | undefined,
  ) {}

  /** The code that infers resources is loaded only with `setUp`. */
  static async open(
    options: ExportOptions,
    document: ApiDocument,
    sources: SetUpSources,
  ): Promise<TestExporter> {
    const credentials = new CredentialVariables();
    if (!options.setUp) {
      return new TestExporter(options, credentials, undefined);
    }
    const { SetUpPlanner } = await import("./set-up/set-up-planner.ts");
    const planner = SetUpPlanner.open(document, sources.config, sources.generation.open(document), {
      credentials,
      headers: options.headers,
    });
    return new TestExporter(options, credentials, planner);
  }

  exportTests(generated: GeneratedSuite): ExportedTest[] {
    const { operation, evidenceOf } = generated;
    const planTest = this.planner?.planOperation(generated);
    return generated.suite.testCases.map((testCase) => {
      const planned = planTest?.(testCase) ?? this.leaveAsGenerated(testCase, generated);
      const hasRealValues = planTest !== undefined && planned.missing === undefined;
      const statuses = this.options.strictStatus
        ? [testCase.expectedStatusCode]
        : listAcceptedStatuses(
            { testCase, operation, evidence: evidenceOf(testCase) },
            hasRealValues,
          );
      return {
        ...planned,
        testCase,
        statuses,
        missing: statuses.includes(404) ? undefined : planned.missing,
      };
    });
  }

  /** Lists the functions that the tests so far call, each after those that it calls itself. */
  listFunctions(): (ResourceFunction | CleanUpFunction)[] {
    return this.planner?.listUsedFunctions() ?? [];
  }

  private leaveAsGenerated(
    testCase: TestCase,
    generated: GeneratedSuite,
  ): Omit<ExportedTest, "testCase" | "statuses"> {
    const marks = Marks.forCase(testCase, false);
    const marked = this.credentials.markCredentials(testCase, generated.operation, marks);
    const subject = {
      testCase,
      operation: generated.operation,
      evidence: generated.evidenceOf(testCase),
    };
    return {
      request: addExtraHeaders(marks.open(generated.encode(marked)), this.options.headers, subject),
      needs: [],
    };
  }
}
