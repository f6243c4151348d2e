import { Buffer } from "node:buffer";
import type { PatternGenerationSettings } from "../../config/example-value-settings.ts";
import type { FreshFormat } from "../../config/resource-settings.ts";
import { findIn } from "../../data/collections.ts";
import { capitalised } from "../../data/words.ts";
import { compilePattern } from "../../schema/pattern/pattern.ts";
import { samples } from "../../schema/pattern/sample.ts";
import { admits } from "../../schema/types.ts";
import { validate } from "../../schema/validation/validate.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import type { Scalar } from "../entities.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { splitIdentifier } from "../words.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const HEX_DIGITS = "0123456789abcdef";
const DIGITS = "123456789";
/** A shorter or smaller value is too likely to be somebody's id. */
const SHORTEST_UNLIKELY_TEXT = 6;
const SMALLEST_UNLIKELY_NUMBER = 1_000_000;
const LARGEST_INT32 = 2_147_483_647;
const LONGEST_SAMPLE = 64;

/**
 * A new value for each request. With a suffix, a text has the shape of an example, such as a domain
 * or a file name.
 */
export interface FreshSource {
  readonly kind: "fresh";
  readonly format: FreshFormat;
  readonly suffix?: string;
}

/**
 * Makes values that nobody has used, for the things that a run makes and for ids that must not
 * exist.
 */
export class FreshValues {
  /** Letters only, so that it fits most patterns. */
  readonly mark: string;
  private count = 0;

  constructor(
    private readonly settings: PatternGenerationSettings,
    private readonly random: () => number = Math.random,
  ) {
    this.mark = `tg${this.draw(LETTERS, 6)}`;
  }

  /**
   * A new value that the schema allows, with the mark where it fits. There is none where the schema
   * is too narrow.
   */
  make(format: FreshFormat, schema: Schema): Scalar | undefined {
    return findIn(this.propose(format, schema), (value) => validate(schema, value).length === 0);
  }

  makeFor({ format, suffix }: FreshSource, schema: Schema): Scalar | undefined {
    if (suffix === undefined) {
      return this.make(format, schema);
    }
    const value = `${this.make(format, ANY)}${suffix}`;
    return validate(schema, value).length === 0 ? value : undefined;
  }

  /**
   * A valid id that is most unlikely to exist. A string that is called an id gets digits, unless
   * text is preferred.
   */
  makeUnlikelyId(name: string, schema: Schema, preferred?: "text"): Scalar | undefined {
    const plain = toPlainSchema(schema);
    const mayBeNumber =
      splitIdentifier(name).identifier === "id" &&
      plain.format === undefined &&
      preferred === undefined;
    const formats: FreshFormat[] = mayBeNumber ? ["integer", "text"] : ["text", "integer"];
    for (const format of [...formats, "uuid" as const, "email" as const]) {
      const candidate = this.make(format, schema);
      if (isUnlikely(candidate)) {
        return candidate;
      }
    }
    return undefined;
  }

  private *propose(format: FreshFormat, schema: Schema): Iterable<Scalar> {
    const text = this.nextText();
    switch (format) {
      case "email":
        return yield `${text}@example.com`;
      case "url":
        // A server may call it, as with a webhook, and this name never resolves.
        return yield `https://example.invalid/${text}`;
      case "password":
        yield `${capitalised(text)}-${this.draw(DIGITS, 4)}!`;
        return yield* this.proposeTexts(text, schema);
      case "base64":
        return yield Buffer.from(text).toString("base64");
      case "uuid":
        return yield [8, 4, 3, 3, 12]
          .map((length, index) => ["", "", "4", "8", ""][index] + this.draw(HEX_DIGITS, length))
          .join("-");
      case "integer":
        return yield* this.proposeIntegers(schema);
      case "text":
        return yield* this.proposeTexts(text, schema);
    }
  }

  private *proposeTexts(text: string, schema: Schema): Iterable<string> {
    const {
      minLength = 0,
      maxLength = Number.POSITIVE_INFINITY,
      pattern,
      format,
    } = toPlainSchema(schema);
    if (format === "uuid") {
      return;
    }
    const fitted =
      text.length > maxLength ? this.draw(LETTERS, maxLength) : text.padEnd(minLength, "x");
    yield fitted;
    yield* [fitted.toUpperCase(), capitalised(fitted)];
    if (pattern === undefined) {
      return;
    }
    const variation = Math.floor(this.random() * LARGEST_INT32);
    const request = {
      minLength,
      maxLength: Math.max(minLength, Math.min(maxLength, LONGEST_SAMPLE)),
      preferredLength: 12,
      variation,
    };
    const sample = findIn(samples(compilePattern(pattern), request, this.settings));
    if (sample !== undefined) {
      yield sample;
    }
  }

  private *proposeIntegers(schema: Schema): Iterable<Scalar> {
    const plain = toPlainSchema(schema);
    const highest = Math.min(
      Number(plain.maximum ?? plain.exclusiveMaximum ?? LARGEST_INT32),
      LARGEST_INT32,
    );
    const lowest = Math.max(Number(plain.minimum ?? plain.exclusiveMinimum ?? 0), highest / 2);
    const step = Math.max(1, Number(plain.multipleOf ?? 1));
    const number = Math.floor((lowest + this.random() * Math.abs(highest - lowest)) / step) * step;
    if (admits(plain, "number")) {
      yield number;
    }
    if (plain.format !== "uuid") {
      yield String(number);
    }
  }

  private nextText(): string {
    let letters = "";
    for (
      let rest = this.count++;
      rest > 0 || letters.length < 2;
      rest = Math.floor(rest / LETTERS.length)
    ) {
      letters = LETTERS.charAt(rest % LETTERS.length) + letters;
    }
    return this.mark + letters;
  }

  private draw(alphabet: string, length: number): string {
    return Array.from({ length }, () => alphabet[Math.floor(this.random() * alphabet.length)]).join(
      "",
    );
  }
}

/** Whether a made-up value is rare enough that finding it on the server is no accident. */
export function isUnlikely(value: unknown): value is Scalar {
  if (typeof value === "string") {
    return value.length >= SHORTEST_UNLIKELY_TEXT;
  }
  return typeof value === "number" && value >= SMALLEST_UNLIKELY_NUMBER;
}
