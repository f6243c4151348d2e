import * as v from "valibot";
import { flag, integer, nonEmptyText, section, textList } from "./fields.ts";

const ISO_DATE = "a date such as 2025-05-05";
const startDate = v.optional(v.pipe(v.string(ISO_DATE), v.isoDate(ISO_DATE)), "2025-05-05");
const template = (fallback: string) => v.optional(nonEmptyText, fallback);

export const exampleValueSettings = section({
  providers: v.optional(textList),
  maxExampleDepth: v.optional(integer(1), 50),
  includeOptionalExampleProperties: v.optional(flag, false),
  includeWriteOnly: v.optional(flag, true),
  useSchemaExampleFallback: v.optional(flag, false),
  fullExample: v.optional(flag, false),
  uuid: v.optional(section({ template: template("d5a5495b-cbdc-4237-a66e-%s") }), {}),
  email: v.optional(section({ template: template("test%s@example.com") }), {}),
  date: v.optional(section({ startDate }), {}),
  dateTime: v.optional(section({ startDate, timeSuffixTemplate: template("%sT17:32:28Z") }), {}),
  plainString: v.optional(
    section({
      validChars: template("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"),
    }),
    {},
  ),
});

export const patternGenerationSettings = section({
  defaultMinLength: v.optional(integer(0), 3),
  spaceChars: v.optional(nonEmptyText),
  anyPrintableChars: v.optional(nonEmptyText),
});

/**
 * Servers refuse a huge request for its size, whatever it holds, so a case past these proves
 * nothing.
 */
export const valueLimits = section({
  maxStringLength: v.optional(integer(1), 70_000),
  maxItems: v.optional(integer(1), 10_001),
  maxValueSize: v.optional(integer(1), 500_000),
  maxParameterLength: v.optional(integer(1), 7_000),
});

/** How valid values are made. */
export interface ExampleValueSettings {
  providers?: string[];
  maxExampleDepth: number;
  includeOptionalExampleProperties: boolean;
  includeWriteOnly: boolean;
  useSchemaExampleFallback: boolean;
  fullExample: boolean;
  uuid: { template: string };
  email: { template: string };
  date: { startDate: string };
  dateTime: { startDate: string; timeSuffixTemplate: string };
  plainString: { validChars: string };
}

/** How strings are made for a `pattern`. */
export interface PatternGenerationSettings {
  defaultMinLength: number;
  spaceChars?: string;
  anyPrintableChars?: string;
}

/** The largest values that are made. */
export interface ValueLimits {
  maxStringLength: number;
  maxItems: number;
  maxValueSize: number;
  maxParameterLength: number;
}
