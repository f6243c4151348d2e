import "reflect-metadata";
import { type DependencyContainer, instancePerContainerCachingFactory, Lifecycle } from "tsyringe";
import { OPTIONS, resolveConfig } from "./config/config.ts";
import { createValueGenerator } from "./example-value/factory.ts";
import { SchemaExampleValueGenerator } from "./example-value/generator.ts";
import { VALUE_PROVIDER } from "./example-value/schema-value-provider.ts";
import { ExtensionErrors } from "./generation/extension-errors.ts";
import {
  DefaultTestSuiteGenerator,
  TEST_SUITE_GENERATOR,
} from "./generation/test-suite-generator.ts";
import { WarningLog } from "./generation/warning-log.ts";
import type { Container } from "./model/container.ts";
import { LOGGER, SILENT_LOGGER } from "./model/logger.ts";
import { RESOLVER } from "./model/resolver.ts";
import { ARTIFACT_GENERATOR } from "./output/artifact-generator.ts";
import { HarGenerator } from "./output/har-generator.ts";
import { PostmanGenerator } from "./output/postman/postman-generator.ts";
import { TestSuiteWriter } from "./output/suite-writer/test-suite-writer.ts";
import { TemplateGenerator } from "./output/template/template-generator.ts";
import { AuthTestCaseProviderForOperation } from "./providers/auth-for-operation.ts";
import { MalformedRequestBodyTestProvider } from "./providers/body/malformed.ts";
import { MissedRequiredRequestBodyTestProvider } from "./providers/body/missed-required.ts";
import { RequestBodySchemaValidationTestProvider } from "./providers/body/schema-validation.ts";
import { UnsupportedMediaTypeTestProvider } from "./providers/body/unsupported-media-type.ts";
import { MissedRequiredParameterTestProvider } from "./providers/parameter/missed-required.ts";
import { ParameterSchemaValidationTestProvider } from "./providers/parameter/schema-validation.ts";
import { ParameterTestCaseProviderForOperation } from "./providers/parameters-for-operation.ts";
import { RequestBodyTestCaseProviderForOperation } from "./providers/request-body-for-operation.ts";
import {
  OPERATION_PROVIDER,
  PARAMETER_PROVIDER,
  REQUEST_BODY_PROVIDER,
} from "./providers/test-case-provider.ts";
import { BUILT_IN_RULES, BuiltInRules } from "./rules/built-in-rules.ts";
import { MODULE } from "./rules/module.ts";
import { PatternSupportModule } from "./rules/pattern-support-module.ts";
import { RuleSet } from "./rules/rule-set.ts";
import { BUILT_IN_CHECKS } from "./run/checks/built-in-checks.ts";
import { CHECK, type Check } from "./run/checks/check.ts";
import { ClientCredentialsSource } from "./run/client/credentials/client-credentials-source.ts";
import { CREDENTIAL_SOURCE } from "./run/client/credentials/credential-source.ts";
import { HtmlReporter } from "./run/reporters/html-reporter.ts";
import { JsonReporter } from "./run/reporters/json-reporter.ts";
import { JunitReporter } from "./run/reporters/junit-reporter.ts";
import { MarkdownReporter } from "./run/reporters/markdown-reporter.ts";
import { OverlayReporter } from "./run/reporters/overlay-reporter.ts";
import { REPORTER } from "./run/reporters/reporter.ts";
import { SarifReporter } from "./run/reporters/sarif-reporter.ts";
import { EditableContainer } from "./wiring/editable-container.ts";
import { EXTENSION_POINTS } from "./wiring/extension-points.ts";
import { BUILT_IN } from "./wiring/origin.ts";
import { VALUE_SETTINGS } from "./wiring/value-providers.ts";

const PER_RUN = { lifecycle: Lifecycle.ContainerScoped };

/** A fresh container with the defaults. It shares nothing with any other. */
export function createContainer(): Container {
  return EditableContainer.create(EXTENSION_POINTS).actingFor(BUILT_IN, withDefaults);
}

/**
 * The built-in rules and value providers depend on the run, so their lists start in
 * `EXTENSION_POINTS`.
 */
function withDefaults(container: Container): Container {
  for (const check of BUILT_IN_CHECKS) {
    container.register<Check>(CHECK, { useClass: check });
  }
  return container
    .register(OPTIONS, { useFactory: () => resolveConfig() })
    .replace(VALUE_SETTINGS, {
      useFactory: (scope) => scope.resolve(OPTIONS).testGenerationSettings,
    })
    .register(RESOLVER, { useFactory: (scope) => scope })
    .register(ExtensionErrors, { useClass: ExtensionErrors }, PER_RUN)
    .register(LOGGER, { useValue: SILENT_LOGGER })
    .register(WarningLog, { useClass: WarningLog }, PER_RUN)
    .register(RuleSet, { useClass: RuleSet }, PER_RUN)
    .register(SchemaExampleValueGenerator, {
      useFactory: instancePerContainerCachingFactory(resolveValueGenerator),
    })
    .register(BUILT_IN_RULES, { useClass: BuiltInRules })
    .register(MODULE, { useClass: PatternSupportModule })
    .register(TEST_SUITE_GENERATOR, { useClass: DefaultTestSuiteGenerator })
    .register(OPERATION_PROVIDER, { useClass: AuthTestCaseProviderForOperation })
    .register(OPERATION_PROVIDER, { useClass: ParameterTestCaseProviderForOperation })
    .register(OPERATION_PROVIDER, { useClass: RequestBodyTestCaseProviderForOperation })
    .register(PARAMETER_PROVIDER, { useClass: MissedRequiredParameterTestProvider })
    .register(PARAMETER_PROVIDER, { useClass: ParameterSchemaValidationTestProvider })
    .register(REQUEST_BODY_PROVIDER, { useClass: MissedRequiredRequestBodyTestProvider })
    .register(REQUEST_BODY_PROVIDER, { useClass: RequestBodySchemaValidationTestProvider })
    .register(REQUEST_BODY_PROVIDER, { useClass: MalformedRequestBodyTestProvider })
    .register(REQUEST_BODY_PROVIDER, { useClass: UnsupportedMediaTypeTestProvider })
    .register(CREDENTIAL_SOURCE, { useClass: ClientCredentialsSource })
    .register(REPORTER, { useClass: JunitReporter })
    .register(REPORTER, { useClass: JsonReporter })
    .register(REPORTER, { useClass: HtmlReporter })
    .register(REPORTER, { useClass: SarifReporter })
    .register(REPORTER, { useClass: MarkdownReporter })
    .register(REPORTER, { useClass: OverlayReporter })
    .register(ARTIFACT_GENERATOR, { useClass: TestSuiteWriter })
    .register(ARTIFACT_GENERATOR, { useClass: HarGenerator })
    .register(ARTIFACT_GENERATOR, { useClass: PostmanGenerator })
    .register(ARTIFACT_GENERATOR, { useClass: TemplateGenerator });
}

function resolveValueGenerator(resolving: DependencyContainer): SchemaExampleValueGenerator {
  const scope = resolving as Container;
  const settings = scope.resolve(OPTIONS).testGenerationSettings;
  return createValueGenerator(
    scope.resolveAll(VALUE_PROVIDER),
    settings,
    scope.resolve(WarningLog).warn,
  );
}
