// The subpath openapi-testgen/testing: what the unit test of a rule or a provider needs.
import { type Config, resolveConfig } from "./config/config.ts";
import { builtInValueProviders, createValueGenerator } from "./example-value/factory.ts";
import { emptyCase } from "./generation/valid-case.ts";
import type { Warn } from "./model/report.ts";
import { routeName, type TestCase } from "./model/test-case.ts";
import { Ledger } from "./proof/ledger.ts";
import type { TestGenerationContext } from "./rules/context.ts";
import type { Operation } from "./spec/document.ts";

/** A whole case for `GET /test` that sends nothing and expects 200, with these keys changed. */
export function createBasicTestCase(changes: Partial<TestCase> = {}): TestCase {
  return { ...emptyCase(operationWith()), ...changes };
}

/** What a test sets in its context. Everything else has a default. */
export interface TestContextOptions {
  /** The default is `GET /test`, with no parameters, body or security. */
  readonly operation?: Partial<Operation>;
  readonly validCase?: Partial<TestCase>;
  /** As `testGenerationSettings` in the config. */
  readonly settings?: Config["testGenerationSettings"];
  readonly warn?: Warn;
}

/**
 * A context to hand to a rule or a provider, with the real value generator and no document to load.
 */
export function createTestContext(options: TestContextOptions = {}): TestGenerationContext {
  const { warn = () => {} } = options;
  const settings = resolveConfig({
    testGenerationSettings: options.settings,
  }).testGenerationSettings;
  const operation = operationWith(options.operation);
  return {
    document: {
      title: "Test",
      source: "test",
      operations: [operation],
      untested: [],
      describePlace: (place) => place,
    },
    operation,
    validCase: { ...emptyCase(operation), ...options.validCase },
    values: createValueGenerator(builtInValueProviders(settings), settings, warn),
    settings,
    warn,
    ledger: new Ledger(operation),
  };
}

function operationWith({
  method = "GET",
  path = "/test",
  ...rest
}: Partial<Operation> = {}): Operation {
  return {
    name: routeName({ method, path }),
    method,
    path,
    pointer: "#",
    serverUrl: undefined,
    parameters: [],
    requestBody: undefined,
    security: [],
    securityPointer: "#/security",
    statuses: ["200"],
    extensions: {},
    responseContent: () => [],
    ...rest,
  };
}
