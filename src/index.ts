// The public API. Whatever is exported here stays for good; tests/library/surface.test.ts pins it.
import "reflect-metadata";

export { inject, injectAll, injectable } from "tsyringe";
export { type Config, OPTIONS, type TestGeneratorExecutionOptions } from "./config/config.ts";
export type { ExampleValueSettings } from "./config/example-value-settings.ts";
export type { ErrorHandlingConfig, TestGenerationSettings } from "./config/generation-settings.ts";
export { createContainer } from "./container.ts";
export {
  type ExampleValueOptions,
  SchemaExampleValueGeneratorFactory,
} from "./example-value/factory.ts";
export type { SchemaExampleValueGenerator } from "./example-value/generator.ts";
export {
  type ResponseExample,
  ResponseExampleExtractor,
} from "./example-value/response-example-extractor.ts";
export { type SchemaValueProvider, VALUE_PROVIDER } from "./example-value/schema-value-provider.ts";
export type { GeneratedSuite, SuiteDraft } from "./generation/generated-suite.ts";
export {
  DefaultTestSuiteGenerator,
  TEST_SUITE_GENERATOR,
  type TestSuiteGenerator,
} from "./generation/test-suite-generator.ts";
export type { HttpRequest } from "./http/encoder.ts";
export {
  type DocumentSource,
  type GenerationResult,
  generateSuites,
  type RunnerOptions,
  runSuites,
  TestGenerationRunner,
  type WriteResult,
} from "./library/test-generation-runner.ts";
export type { Container, Position, Supply } from "./model/container.ts";
export { type GenerationError, InputError, UsageError } from "./model/errors.ts";
export { LOGGER, type Logger } from "./model/logger.ts";
export {
  type Failure,
  mergeTestCaseOutcomes,
  Outcome,
  type PartialSuccess,
  type Success,
} from "./model/outcome.ts";
export type { GenerationReport, Warning } from "./model/report.ts";
export type { KeyValue, SecurityValues, TestCase, TestSuite } from "./model/test-case.ts";
export type { Token } from "./model/token.ts";
export {
  ARTIFACT_GENERATOR,
  type ArtifactContext,
  type ArtifactGenerator,
  type Drift,
  type OutputFiles,
} from "./output/artifact-generator.ts";
export type { Evidence } from "./proof/ledger.ts";
export {
  OPERATION_PROVIDER,
  PARAMETER_PROVIDER,
  REQUEST_BODY_PROVIDER,
  runProviderSafely,
  type TestCaseProvider,
} from "./providers/test-case-provider.ts";
export { AUTH_RULE, type AuthValidationRule } from "./rules/auth-rule.ts";
export { BUILT_IN_RULES, BuiltInRules } from "./rules/built-in-rules.ts";
export type { TestGenerationContext } from "./rules/context.ts";
export { MODULE, type TestGenerationModule } from "./rules/module.ts";
export { PatternSupportModule } from "./rules/pattern-support-module.ts";
export { RuleValue } from "./rules/rule-value.ts";
export {
  SCHEMA_RULE,
  type SchemaValidationRule,
  type SimpleSchemaValidationRule,
} from "./rules/schema-rule.ts";
export { CHECK, type Check, type Observation, type ProbeObservation } from "./run/checks/check.ts";
export type { Exchange } from "./run/checks/exchange.ts";
export type { ProbeContext } from "./run/checks/probe-context.ts";
export {
  CREDENTIAL_SOURCE,
  type CredentialAnswer,
  type CredentialRequest,
  type CredentialSource,
} from "./run/client/credentials/credential-source.ts";
export { REQUEST_HOOK, type RequestHook } from "./run/client/credentials/request-hook.ts";
export { RESOURCE_RECIPE, type ResourceRecipe } from "./run/discover/resource-recipe.ts";
export type { Finding } from "./run/findings/findings-report.ts";
export type { CaseResult, OperationResult, RunReport } from "./run/report/run-report.ts";
export { REPORTER, type Reporter } from "./run/reporters/reporter.ts";
export type { RunControls, RunEvent } from "./run/run-event.ts";
export type {
  ApiDocument,
  MediaType,
  Operation,
  Parameter,
  RequestBody,
  SecurityScheme,
} from "./spec/document.ts";
export type { Schema } from "./spec/schema.ts";
