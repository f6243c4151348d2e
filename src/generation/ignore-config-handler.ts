import type { TestGenerationSettings } from "../config/generation-settings.ts";
import { didYouMean } from "../data/suggest.ts";
import { own } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import type { Operation } from "../spec/document.ts";
import type { GeneratedSuite } from "./generated-suite.ts";
import { selectOperations } from "./operation-selectors.ts";

const namesMethod = (name: string, { method }: Operation): boolean =>
  name === "*" || name.toUpperCase() === method;

/** Applies `include`, `exclude`, `changedSince`, `includeOperations` and `ignoreTestCases`. */
export class IgnoreConfigHandler {
  private readonly included: TestGenerationSettings["includeOperations"];
  private readonly ignored: TestGenerationSettings["ignoreTestCases"];
  private readonly selected: ReadonlySet<Operation> | undefined;
  private readonly excluded: ReadonlySet<Operation>;

  constructor(
    { include, exclude, includeOperations, ignoreTestCases }: TestGenerationSettings,
    operations: readonly Operation[],
    warn: Warn,
    private readonly isUnchanged: (operation: Operation) => boolean,
  ) {
    const paths = [...new Set(operations.map(({ path }) => path))];
    for (const [key, byPath] of Object.entries({ includeOperations, ignoreTestCases })) {
      for (const path of Object.keys(byPath)) {
        if (path !== "*" && !paths.includes(path)) {
          warn(`${key}: the document has no path "${path}".${didYouMean(path, paths)}`);
        }
      }
    }
    const { "*": everywhere, ...rest } = ignoreTestCases;
    const isEverything = everywhere === "*" || everywhere?.["*"]?.includes("*");
    if (isEverything) {
      warn('ignoreTestCases: "*" for every path and method would leave nothing, and is refused.');
    }
    this.included = includeOperations;
    this.ignored = isEverything ? rest : ignoreTestCases;
    this.selected =
      include.length === 0 ? undefined : selectOperations(include, operations, "include");
    this.excluded = selectOperations(exclude, operations, "exclude");
  }

  /** Whether the operation is to be tested. */
  includes(operation: Operation): boolean {
    const isSelected = (this.selected?.has(operation) ?? true) && !this.isUnchanged(operation);
    return isSelected && this.allowsRequests(operation);
  }

  /**
   * Whether it may get any request. One that is merely not selected may still make or find a
   * resource.
   */
  allowsRequests(operation: Operation): boolean {
    if (this.excluded.has(operation)) {
      return false;
    }
    const methods = own(this.included, operation.path) ?? own(this.included, "*");
    const isIncluded = methods
      ? methods.some((name) => namesMethod(name, operation))
      : Object.keys(this.included).length === 0;
    return isIncluded && !this.ignoredNames(operation).includes("*");
  }

  ignoresCase(operation: Operation, caseName: string): boolean {
    return this.ignoredNames(operation).includes(caseName);
  }

  filter(generated: GeneratedSuite): GeneratedSuite {
    const names = new Set(this.ignoredNames(generated.operation));
    if (names.size === 0) {
      return generated;
    }
    const testCases = generated.suite.testCases.filter(
      (testCase) =>
        !names.has(testCase.name) &&
        !names.has(generated.evidenceOf(testCase)?.bareName ?? testCase.name),
    );
    return { ...generated, suite: { ...generated.suite, testCases } };
  }

  private ignoredNames(operation: Operation): string[] {
    return [own(this.ignored, operation.path), own(this.ignored, "*")].flatMap((byMethod = {}) =>
      byMethod === "*"
        ? ["*"]
        : Object.entries(byMethod).flatMap(([method, names]) =>
            namesMethod(method, operation) ? names : [],
          ),
    );
  }
}
