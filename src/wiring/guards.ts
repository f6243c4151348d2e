import type { SchemaValueProvider } from "../example-value/schema-value-provider.ts";
import { ExtensionErrors } from "../generation/extension-errors.ts";
import { emptyCase } from "../generation/valid-case.ts";
import { encodeRequest } from "../http/encoder.ts";
import type { Container } from "../model/container.ts";
import { Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import type { TestCaseProvider } from "../providers/test-case-provider.ts";
import type { AuthValidationRule } from "../rules/auth-rule.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { SchemaValidationRule } from "../rules/schema-rule.ts";
import { FROM_USER } from "../search/schema-search.ts";
import { runUserCode } from "./origin.ts";

// These wrap the parts that users write, so that one which fails costs only its own cases or
// values.

export function guardSchemaRule(
  rule: SchemaValidationRule,
  partName: string,
  scope: Container,
): Partial<SchemaValidationRule> {
  const faults = scope.resolve(ExtensionErrors);
  return {
    ...FROM_USER,
    keywords: rule.keywords,
    *apply(schema, context) {
      try {
        for (const ruleValue of requireIterable(rule.apply(schema, context))) {
          if (typeof ruleValue?.buildDescription !== "function") {
            throw new Error("apply must yield RuleValues");
          }
          yield ruleValue;
        }
      } catch (thrown) {
        faults.note(partName, schema, thrown);
      }
    },
  };
}

export function guardValueProvider(
  provider: SchemaValueProvider,
  partName: string,
  scope: Container,
): Partial<SchemaValueProvider> {
  const faults = scope.resolve(ExtensionErrors);
  return {
    ...FROM_USER,
    provide(schema, variationIndex) {
      try {
        return requireSync(provider.provide(schema, variationIndex));
      } catch (thrown) {
        faults.note(partName, schema, thrown);
        return undefined;
      }
    },
  };
}

export function guardAuthRule(
  rule: AuthValidationRule,
  partName: string,
): Partial<AuthValidationRule> {
  return {
    apply: (context) =>
      runUserCode(partName, () =>
        checkCases(requireIterable(rule.apply(context)), rule.id, context),
      ),
  };
}

export function guardProvider<T>(
  provider: TestCaseProvider<T>,
  partName: string,
): Partial<TestCaseProvider<T>> {
  const provide = (element: T, context: TestGenerationContext): Outcome<TestCase[]> => {
    const outcome = requireSync(provider.provideTestCases(element, context));
    if (outcome?.kind === "failure") {
      return outcome;
    }
    if (!Array.isArray(outcome?.value)) {
      throw new Error("provideTestCases must give an Outcome, as Outcome.of(cases)");
    }
    return Outcome.of(
      checkCases(outcome.value, provider.id, context),
      "errors" in outcome ? outcome.errors : [],
    );
  };
  return {
    provideTestCases: (element, context) => runUserCode(partName, () => provide(element, context)),
  };
}

const CASE_KEYS = Object.keys(
  emptyCase({ method: "GET", path: "/", statuses: [] }),
) as (keyof TestCase)[];

/**
 * Throws for a case that lacks a key or cannot be encoded. A case without a `rule` gets the id of
 * its part.
 */
function checkCases(
  cases: Iterable<TestCase>,
  id: string,
  { operation }: TestGenerationContext,
): TestCase[] {
  return [...cases].map((testCase) => {
    const missingKeys = CASE_KEYS.filter((key) => testCase?.[key] === undefined);
    if (missingKeys.length > 0) {
      throw new Error(`a case has no ${missingKeys.join(", ")}; start from context.validCase`);
    }
    encodeRequest(testCase, operation);
    return testCase.rule === null ? { ...testCase, rule: id } : testCase;
  });
}

function requireIterable<T>(result: Iterable<T>): Iterable<T> {
  if (typeof requireSync(result)?.[Symbol.iterator] === "function") {
    return result;
  }
  throw new Error("apply must be a generator, or return an array");
}

function requireSync<T>(result: T): T {
  if (!(result instanceof Promise)) {
    return result;
  }
  result.catch(() => {});
  throw new Error("it cannot be async");
}
