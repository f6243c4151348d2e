import type { TestGenerationSettings } from "../config/generation-settings.ts";
import { findIn, getOrPut, memoize } from "../data/collections.ts";
import { estimateSize } from "../data/size.ts";
import type { JsonObject } from "../data/values.ts";
import { isMerged, merge } from "../schema/merge.ts";
import { validate } from "../schema/validation/validate.ts";
import { readLoneSchema } from "../spec/read-lone-schema.ts";
import type { Schema } from "../spec/schema.ts";
import { type ArrayRequest, buildArray } from "./build-array.ts";
import { growObject } from "./build-object.ts";
import { formatStrings } from "./format-strings.ts";
import { freshNames, usableNames } from "./property-names.ts";
import type { SchemaValueProvider } from "./schema-value-provider.ts";
import { patternStrings, plainString } from "./strings.ts";
import { ValueBuilder } from "./value-builder.ts";
import type { Purpose } from "./value-context.ts";

/** The settings that shape values. */
export type ValueSettings = Pick<
  TestGenerationSettings,
  "exampleValues" | "patternGeneration" | "valueLimits"
>;

/** Whatever the user's settings say, a response shows its examples and hides what is write-only. */
const FOR_RESPONSES = {
  includeOptionalExampleProperties: true,
  includeWriteOnly: false,
  useSchemaExampleFallback: true,
};

const readLoneSchemaOnce = memoize((written: object) => readLoneSchema(written));

/** Makes valid values for schemas. Make one with `SchemaExampleValueGeneratorFactory`. */
export class SchemaExampleValueGenerator {
  private readonly builder: ValueBuilder;
  private readonly siblings = new Map<Purpose, SchemaExampleValueGenerator>();
  private readonly plainObject = memoize((view: Schema) => this.builder.object(view, []));

  /** @internal */
  constructor(
    private readonly providers: readonly SchemaValueProvider[],
    private readonly settings: ValueSettings,
    purpose: Purpose = "request",
  ) {
    const own =
      purpose === "response"
        ? { ...settings.exampleValues, ...FOR_RESPONSES }
        : settings.exampleValues;
    this.builder = new ValueBuilder(providers, purpose, own, settings.valueLimits);
  }

  /**
   * A valid value, or `undefined` where none is found. Other indexes give other values, as long as
   * there are any. The schema is one that a rule was given, or a JSON Schema as written, with
   * references from its own root.
   */
  generate(schema: Schema | object, variationIndex = 0): unknown {
    const isRead = (schema as Schema).$pointer !== undefined || isMerged(schema);
    return this.valid(isRead ? (schema as Schema) : readLoneSchemaOnce(schema), variationIndex);
  }

  /**
   * A string of the length, or a longer one up to `upTo`, that keeps the pattern and the format if
   * any does.
   */
  stringOfLength(schema: Schema, length: number, upTo: number = length): string | undefined {
    const { valueLimits, patternGeneration, exampleValues } = this.settings;
    if (length > valueLimits.maxStringLength) {
      return undefined;
    }
    const lengths = { minLength: length, maxLength: Math.min(upTo, valueLimits.maxStringLength) };
    const keepsShape = (text: string): boolean =>
      !validate(schema, text).some(({ keyword }) => keyword === "pattern" || keyword === "format");
    return (
      findIn(formatStrings(schema.format, lengths, 0), keepsShape) ??
      findIn(patternStrings(schema, lengths, 0, patternGeneration), keepsShape) ??
      (length === 0 ? "" : plainString([...exampleValues.plainString.validChars], length, 0))
    );
  }

  /** @internal */
  valid(schema: Schema | false, variation = 0): unknown {
    return this.builder.valid(schema, variation);
  }

  /** @internal */
  isSmallEnough(value: unknown): boolean {
    return estimateSize(value) <= this.settings.valueLimits.maxValueSize;
  }

  /**
   * @internal An object built from the schema, with the property if one is named. It may be
   * invalid.
   */
  object(schema: Schema, property?: string): JsonObject {
    return property === undefined
      ? this.plainObject(merge(schema))
      : this.builder.object(schema, [property]);
  }

  /** @internal */
  grown(schema: Schema, object: JsonObject, size: number): JsonObject {
    return growObject(merge(schema), object, size, this.builder);
  }

  /** @internal */
  array(schema: Schema, request: ArrayRequest): unknown[] | undefined {
    return buildArray(merge(schema), request, this.builder);
  }

  /** @internal */
  propertyNames(schema: Schema): string[] {
    return usableNames(merge(schema), this.builder);
  }

  /** @internal */
  freshName(schema: Schema, pattern?: string): string | undefined {
    return findIn(freshNames(merge(schema), this.builder, pattern));
  }

  /** @internal */
  for(purpose: Purpose): SchemaExampleValueGenerator {
    if (purpose === this.builder.purpose) {
      return this;
    }
    return getOrPut(
      this.siblings,
      purpose,
      () => new SchemaExampleValueGenerator(this.providers, this.settings, purpose),
    );
  }
}
