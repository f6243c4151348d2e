import type { InjectionToken } from "tsyringe";
import { VALUE_PROVIDER } from "../example-value/schema-value-provider.ts";
import { TEST_SUITE_GENERATOR } from "../generation/test-suite-generator.ts";
import type { Token } from "../model/token.ts";
import { ARTIFACT_GENERATOR } from "../output/artifact-generator.ts";
import {
  OPERATION_PROVIDER,
  PARAMETER_PROVIDER,
  REQUEST_BODY_PROVIDER,
} from "../providers/test-case-provider.ts";
import { AUTH_RULE } from "../rules/auth-rule.ts";
import { boundaryRules } from "../rules/boundary/boundary-rules.ts";
import { BUILT_IN_RULES, composedRules } from "../rules/built-in-rules.ts";
import { MODULE } from "../rules/module.ts";
import { SCHEMA_RULE } from "../rules/schema-rule.ts";
import { CHECK } from "../run/checks/check.ts";
import { CREDENTIAL_SOURCE } from "../run/client/credentials/credential-source.ts";
import { REQUEST_HOOK } from "../run/client/credentials/request-hook.ts";
import { RESOURCE_RECIPE } from "../run/discover/resource-recipe.ts";
import { REPORTER } from "../run/reporters/reporter.ts";
import type { ExtensionPoint } from "./extension-point.ts";
import { guardAuthRule, guardProvider, guardSchemaRule, guardValueProvider } from "./guards.ts";
import { resolveBuiltInValueProviders } from "./value-providers.ts";

const definePoint = <T extends object>(
  token: Token<T>,
  facts: ExtensionPoint<T>,
): [InjectionToken, ExtensionPoint] => [token, facts as ExtensionPoint];

const PROVIDER = { methods: ["provideTestCases"], guard: guardProvider };

/** The tokens that users edit. */
export const EXTENSION_POINTS: ReadonlyMap<InjectionToken, ExtensionPoint> = new Map([
  definePoint(MODULE, { noun: "module", methods: [] }),
  definePoint(VALUE_PROVIDER, {
    noun: "value provider",
    methods: ["provide"],
    // PatternSupportModule brings this one, and the order gives it its place.
    builtIn: (scope) => resolveBuiltInValueProviders(scope).filter(({ id }) => id !== "pattern"),
    order: (scope) => resolveBuiltInValueProviders(scope).map(({ id }) => id),
    fromModule: (module, options) => module.schemaValueProviders?.(options),
    guard: guardValueProvider,
  }),
  definePoint(SCHEMA_RULE, {
    noun: "rule",
    methods: ["getRuleName", "apply"],
    builtIn: (scope) => scope.resolve(BUILT_IN_RULES).simpleSchemaValidationRules(),
    reservedIds: (scope) => [...composedRules(scope), ...boundaryRules()].map(({ id }) => id),
    fromModule: (module, options) => module.extraSimpleSchemaRules?.(options),
    guard: guardSchemaRule,
  }),
  definePoint(AUTH_RULE, {
    noun: "auth rule",
    methods: ["getRuleName", "decide", "apply"],
    builtIn: (scope) => scope.resolve(BUILT_IN_RULES).authValidationRules(),
    fromModule: (module, options) => module.extraAuthRules?.(options),
    guard: guardAuthRule,
  }),
  definePoint(PARAMETER_PROVIDER, { noun: "parameter provider", ...PROVIDER }),
  definePoint(REQUEST_BODY_PROVIDER, { noun: "request body provider", ...PROVIDER }),
  definePoint(OPERATION_PROVIDER, { noun: "operation provider", ...PROVIDER }),
  definePoint(ARTIFACT_GENERATOR, { noun: "generator", methods: ["generate"] }),
  definePoint(CHECK, { noun: "check", methods: [] }),
  definePoint(RESOURCE_RECIPE, { noun: "resource recipe", methods: [] }),
  definePoint(REPORTER, { noun: "reporter", methods: ["render"] }),
  definePoint(CREDENTIAL_SOURCE, { noun: "credential source", methods: ["provide"] }),
  definePoint(REQUEST_HOOK, { noun: "request hook", methods: ["beforeSend"] }),
  definePoint(TEST_SUITE_GENERATOR, {
    noun: "suite generator",
    methods: ["generate"],
    isSingle: true,
  }),
  definePoint(BUILT_IN_RULES, {
    noun: "BuiltInRules",
    methods: ["simpleSchemaValidationRules", "authValidationRules"],
    isSingle: true,
  }),
]);

/** The lists that generation needs, each before those whose members inject it. */
export const GENERATION_LISTS: readonly InjectionToken[] = [
  VALUE_PROVIDER,
  SCHEMA_RULE,
  AUTH_RULE,
  PARAMETER_PROVIDER,
  REQUEST_BODY_PROVIDER,
  OPERATION_PROVIDER,
];
