import * as v from "valibot";
import {
  type ExampleValueSettings,
  exampleValueSettings,
  type PatternGenerationSettings,
  patternGenerationSettings,
  type ValueLimits,
  valueLimits,
} from "./example-value-settings.ts";
import { choice, flag, integer, map, nonEmptyText, section, text, textList } from "./fields.ts";
import type { Written } from "./written.ts";

const status = integer(400, 599);

const expectedStatus = v.pipe(
  v.union(
    [
      status,
      section({
        default: v.optional(status),
        rules: v.optional(map(status)),
        operations: v.optional(map(status)),
      }),
    ],
    "a status from 400 to 599, or a map with default, rules and operations",
  ),
  v.transform(
    (given): ExpectedStatuses => (typeof given === "number" ? { default: given } : given),
  ),
);

export const testGenerationSettings = section({
  include: v.optional(textList, []),
  exclude: v.optional(textList, []),
  changedSince: v.optional(nonEmptyText),
  includeOperations: v.optional(map(textList), {}),
  ignoreTestCases: v.optional(
    map(v.union([v.literal("*"), map(textList)], '"*" or a map of methods')),
    {},
  ),
  ignoreSchemaValidationRules: v.optional(textList, []),
  ignoreAuthValidationRules: v.optional(textList, []),
  validSecurityValues: v.optional(map(text), {}),
  validValues: v.optional(map(map(v.unknown())), {}),
  expectedStatus: v.optional(expectedStatus, {}),
  includeValidCase: v.optional(flag, false),
  includeBoundaryCases: v.optional(flag, false),
  overrideBasicTestData: v.optional(map(text), {}),
  maxSchemaDepth: v.optional(integer(1), 50),
  maxMergedSchemaDepth: v.optional(integer(1), 50),
  maxSchemaCombinations: v.optional(integer(1), 100),
  maxTestCasesPerOperation: v.optional(integer(1), 1000),
  onBudgetExceeded: v.optional(choice(["TRUNCATE", "FAIL"]), "TRUNCATE"),
  errorMode: v.optional(choice(["COLLECT_ALL", "FAIL_FAST"]), "COLLECT_ALL"),
  maxErrors: v.optional(integer(1), 100),
  exampleValues: v.optional(exampleValueSettings, {}),
  patternGeneration: v.optional(patternGenerationSettings, {}),
  valueLimits: v.optional(valueLimits, {}),
});

/** The `testGenerationSettings` of the config, with every default filled in. */
export interface TestGenerationSettings {
  include: string[];
  exclude: string[];
  changedSince?: string;
  includeOperations: Record<string, string[]>;
  ignoreTestCases: Record<string, "*" | Record<string, string[]>>;
  ignoreSchemaValidationRules: string[];
  ignoreAuthValidationRules: string[];
  validSecurityValues: Record<string, string>;
  validValues: Record<string, Record<string, unknown>>;
  expectedStatus: ExpectedStatuses;
  includeValidCase: boolean;
  includeBoundaryCases: boolean;
  overrideBasicTestData: Record<string, string>;
  maxSchemaDepth: number;
  maxMergedSchemaDepth: number;
  maxSchemaCombinations: number;
  maxTestCasesPerOperation: number;
  onBudgetExceeded: "TRUNCATE" | "FAIL";
  errorMode: "COLLECT_ALL" | "FAIL_FAST";
  maxErrors: number;
  exampleValues: ExampleValueSettings;
  patternGeneration: PatternGenerationSettings;
  valueLimits: ValueLimits;
}

interface ExpectedStatuses {
  default?: number;
  rules?: Record<string, number>;
  operations?: Record<string, number>;
}

export interface WrittenGenerationSettings
  extends Written<Omit<TestGenerationSettings, "expectedStatus">> {
  expectedStatus?: Written<number | ExpectedStatuses>;
}

/** When a run gives up. */
export type ErrorHandlingConfig = Pick<TestGenerationSettings, "errorMode" | "maxErrors">;
