import type { SchemaValueProvider } from "../example-value/schema-value-provider.ts";
import { emptyCase } from "../generation/baseline.ts";
import { ExtensionFaults } from "../generation/extension-faults.ts";
import { encodeRequest } from "../http/encoder.ts";
import type { Container } from "../model/container.ts";
import { Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import type { TestCaseProvider } from "../providers/test-case-provider.ts";
import type { AuthValidationRule } from "../rules/auth-rule.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { SchemaValidationRule } from "../rules/schema-rule.ts";
import { blaming } from "./origin.ts";

// What stands between a user's part and the rest: a part that fails costs only its own cases or values.

export function guardSchemaRule(
  rule: SchemaValidationRule,
  culprit: string,
  scope: Container,
): Partial<SchemaValidationRule> {
  const faults = scope.resolve(ExtensionFaults);
  return {
    keywords: rule.keywords,
    *apply(schema, context) {
      try {
        for (const offer of iterable(rule.apply(schema, context))) {
          if (typeof offer?.buildDescription !== "function") throw new Error("apply must yield RuleValues");
          yield offer;
        }
      } catch (thrown) {
        faults.note(culprit, schema, thrown);
      }
    },
  };
}

export function guardValueProvider(
  provider: SchemaValueProvider,
  culprit: string,
  scope: Container,
): Partial<SchemaValueProvider> {
  const faults = scope.resolve(ExtensionFaults);
  return {
    provide(schema, variationIndex) {
      try {
        return immediate(provider.provide(schema, variationIndex));
      } catch (thrown) {
        faults.note(culprit, schema, thrown);
        return undefined;
      }
    },
  };
}

export function guardAuthRule(rule: AuthValidationRule, culprit: string): Partial<AuthValidationRule> {
  return {
    apply: (context) => blaming(culprit, () => checkedCases(iterable(rule.apply(context)), rule.id, context)),
  };
}

export function guardProvider<T>(provider: TestCaseProvider<T>, culprit: string): Partial<TestCaseProvider<T>> {
  const provide = (element: T, context: TestGenerationContext): Outcome<TestCase[]> => {
    const outcome = immediate(provider.provideTestCases(element, context));
    if (outcome?.kind === "failure") return outcome;
    if (!Array.isArray(outcome?.value)) throw new Error("provideTestCases must give an Outcome, as Outcome.of(cases)");
    return Outcome.of(checkedCases(outcome.value, provider.id, context), "errors" in outcome ? outcome.errors : []);
  };
  return { provideTestCases: (element, context) => blaming(culprit, () => provide(element, context)) };
}

const CASE_KEYS = Object.keys(emptyCase({ method: "GET", path: "/", statuses: [] })) as (keyof TestCase)[];

/** The cases, once each has proved whole and fit to encode. One without a `rule` is signed with the id. */
function checkedCases(cases: Iterable<TestCase>, id: string, { operation }: TestGenerationContext): TestCase[] {
  return [...cases].map((testCase) => {
    const lacks = CASE_KEYS.filter((key) => testCase?.[key] === undefined);
    if (lacks.length > 0) throw new Error(`a case has no ${lacks.join(", ")}; start from context.validCase`);
    encodeRequest(testCase, operation);
    return testCase.rule === null ? { ...testCase, rule: id } : testCase;
  });
}

function iterable<T>(result: Iterable<T>): Iterable<T> {
  if (typeof immediate(result)?.[Symbol.iterator] === "function") return result;
  throw new Error("apply must be a generator, or return an array");
}

function immediate<T>(result: T): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new Error("it cannot be async");
}
