import { findIn } from "../../data/collections.ts";
import { preferredKind } from "../../schema/derive.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { formatExample } from "../format-strings.ts";
import type { ValueSettings } from "../generator.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";
import { patternStrings } from "../strings.ts";

export class PatternValueProvider implements SchemaValueProvider {
  readonly id = "pattern";

  constructor(private readonly settings: ValueSettings) {}

  provide(schema: Schema, variation: number): unknown {
    if (schema.pattern === undefined || schema.enum || preferredKind(schema) !== "string") {
      return undefined;
    }
    const formatted = formatExample(schema.format, variation);
    if (formatted !== undefined && isValid(schema, formatted)) {
      return formatted;
    }
    const maxLength = Math.min(
      schema.maxLength ?? Infinity,
      this.settings.valueLimits.maxStringLength,
    );
    const lengths = { minLength: Math.max(schema.minLength ?? 0, 1), maxLength };
    return findIn(
      patternStrings(schema, lengths, variation, this.settings.patternGeneration),
      (text) => isValid(schema, text),
    );
  }
}
