import type { ValueLimits } from "../../config/example-value-settings.ts";
import { findIn } from "../../data/collections.ts";
import { preferredKind } from "../../schema/derive.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { formatStrings } from "../format-strings.ts";
import type { ValueSettings } from "../generator.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";
import { plainString } from "../strings.ts";

/** Short strings, and those of the formats that have no provider of their own. */
export class PlainStringValueProvider implements SchemaValueProvider {
  readonly id = "plain-string";
  private readonly alphabet: readonly string[];
  private readonly limits: ValueLimits;

  constructor({ exampleValues, valueLimits }: ValueSettings) {
    this.alphabet = [...exampleValues.plainString.validChars];
    this.limits = valueLimits;
  }

  provide(schema: Schema, variation: number): unknown {
    const { minLength = 0, maxLength = Infinity } = schema;
    if (preferredKind(schema) !== "string" || minLength > this.limits.maxStringLength) {
      return undefined;
    }
    if (maxLength === 0) {
      return "";
    }
    const formatted = findIn(
      formatStrings(schema.format, { minLength, maxLength }, variation),
      (text) => isValid(schema, text),
    );
    return formatted ?? plainString(this.alphabet, minLength, variation);
  }
}
