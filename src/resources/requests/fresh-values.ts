import type { PatternGenerationSettings } from "../../config/example-value-settings.ts";
import type { FreshFormat } from "../../config/resource-settings.ts";
import { findIn } from "../../data/collections.ts";
import type { Random } from "../../data/random.ts";
import { isContainer } from "../../data/values.ts";
import { capitalised } from "../../data/words.ts";
import { conjoin } from "../../schema/conjunction.ts";
import { compilePattern } from "../../schema/pattern/pattern.ts";
import { samples } from "../../schema/pattern/sample.ts";
import { admits } from "../../schema/types.ts";
import { validate } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { ANY } from "../../spec/schema.ts";
import { toPlainSchema } from "../plain-schema.ts";
import type { Scalar } from "../records.ts";
import { isScalar } from "../records.ts";
import { splitIdentifier } from "../words.ts";
import { leavesRoomForBillions, shuffleWithin } from "./key-space.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const HEX_DIGITS = "0123456789abcdef";
const DIGITS = "123456789";
const LARGEST_INT32 = 2_147_483_647;
const LONGEST_SAMPLE = 64;
const MARK_LETTERS = 6;
/** No count is the start of another, so a text that holds one value does not seem to hold two. */
const COUNT = "(?:zz[a-z]{4}|z[a-y][a-z]{2}|[a-y][a-z])";

/** The start of the fresh values of any run. */
export const ANY_MARK = /tg[a-z]{8}/i;

/**
 * A new value for each request. With a suffix, a text has the shape of an example, such as a domain
 * or a file name.
 */
export interface FreshSource {
  readonly kind: "fresh";
  readonly format: FreshFormat;
  readonly suffix?: string;
  readonly prefix?: string;
  /** The lengths that the server demands, though the document does not. */
  readonly limits?: Pick<Schema, "minLength" | "maxLength">;
}

/** No seed fixes it, since two runs must never take each other's items for their own. */
export const drawMark = (random: Random = Math.random): string =>
  `tg${draw(LETTERS, MARK_LETTERS, random)}`;

const draw = (alphabet: string, length: number, random: Random): string =>
  Array.from({ length }, () => alphabet[Math.floor(random() * alphabet.length)]).join("");

/**
 * Makes values that nobody has used, for the things that a run makes and for ids that must not
 * exist, and knows them again.
 */
export class FreshValues {
  private count = 0;
  private readonly markedText: RegExp;
  /** The values without the mark, in lower case. */
  private readonly drawn = new Map<string, { format: FreshFormat; isRare: boolean }>();

  constructor(
    private readonly settings: PatternGenerationSettings,
    private readonly random: Random = Math.random,
    /** Letters only, so that it fits most patterns. */
    readonly mark: string = drawMark(random),
  ) {
    this.markedText = new RegExp(mark + COUNT, "gi");
  }

  /**
   * A new value that the schema allows, with the mark where it fits. There is none where the schema
   * is too narrow.
   */
  make(format: FreshFormat, schema: Schema): Scalar | undefined {
    const value = findIn(this.propose(format, schema), (one) => validate(schema, one).length === 0);
    const text = String(value).toLowerCase();
    if (value !== undefined && !text.includes(this.mark)) {
      this.drawn.set(text, { format, isRare: leavesRoomForBillions(value, schema) });
    }
    return value;
  }

  makeFor(
    { format, prefix = "", suffix = "", limits }: FreshSource,
    schema: Schema,
  ): Scalar | undefined {
    if (prefix + suffix === "") {
      return this.make(format, limits === undefined ? schema : conjoin(schema, limits));
    }
    const value = `${prefix}${this.make(format, ANY)}${suffix}`;
    return validate(schema, value).length === 0 ? value : undefined;
  }

  /**
   * A valid id that is most unlikely to exist. A string that is called an id gets digits, unless
   * text is preferred.
   */
  makeUnlikelyId(name: string, schema: Schema, preferred?: "text"): Scalar | undefined {
    const mayBeNumber =
      splitIdentifier(name).identifier === "id" &&
      toPlainSchema(schema).format === undefined &&
      preferred === undefined;
    const formats: FreshFormat[] = mayBeNumber ? ["integer", "text"] : ["text", "integer"];
    for (const format of [...formats, "uuid" as const, "email" as const]) {
      const candidate = this.make(format, schema);
      if (this.isUnlikely(candidate)) {
        return candidate;
      }
    }
    return undefined;
  }

  /** Whether this run drew the value, from so many that nobody else has it. */
  isUnlikely(value: unknown): value is Scalar {
    const text = isScalar(value) ? String(value).toLowerCase() : "";
    return text.includes(this.mark) || this.drawn.get(text)?.isRare === true;
  }

  /** The format of a value that was drawn without the mark. */
  findFormat(value: unknown): FreshFormat | undefined {
    return isScalar(value) ? this.drawn.get(String(value).toLowerCase())?.format : undefined;
  }

  /** The unlikely values in a part of a request, in lower case. They tell it from all others. */
  listMarks(part: unknown): string[] {
    if (isContainer(part)) {
      return Object.values(part).flatMap((member) => this.listMarks(member));
    }
    const text = String(part).toLowerCase();
    return text.match(this.markedText) ?? (this.isUnlikely(part) ? [text] : []);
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
        yield `${capitalised(text)}-${draw(DIGITS, 4, this.random)}!`.padEnd(
          toPlainSchema(schema).minLength ?? 0,
          "qZ7",
        );
        return yield* this.proposeTexts(text, schema);
      case "base64":
        return yield Buffer.from(text).toString("base64");
      case "uuid":
        return yield this.drawUuid();
      case "integer":
        return yield* this.proposeIntegers(schema);
      case "date":
        return yield* this.proposeDates();
      case "text":
        return yield* this.proposeTexts(text, schema);
    }
  }

  private drawUuid(): string {
    const digits = (length: number): string => draw(HEX_DIGITS, length, this.random);
    return `${digits(8)}-${digits(4)}-4${digits(3)}-8${digits(3)}-${digits(12)}`;
  }

  /** A moment in a past year, which schedules nothing. */
  private proposeDates(): string[] {
    const seconds = Math.floor(this.random() * 365 * 24 * 3600);
    const moment = new Date(Date.UTC(2025, 0, 1, 0, 0, seconds)).toISOString();
    return [moment.replace(".000", ""), moment.slice(0, "0000-00-00".length)];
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
      text.length > maxLength ? draw(LETTERS, maxLength, this.random) : text.padEnd(minLength, "x");
    yield* [fitted, fitted.toUpperCase(), capitalised(fitted)];
    if (pattern === undefined) {
      return;
    }
    const request = {
      minLength,
      maxLength: Math.max(minLength, Math.min(maxLength, LONGEST_SAMPLE)),
      preferredLength: 12,
      variation: Math.floor(this.random() * LARGEST_INT32),
    };
    const sample = findIn(samples(compilePattern(pattern), request, this.settings));
    if (sample !== undefined) {
      yield shuffleWithin(sample, schema, this.random);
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
    const [pairs, triples] = [25 * 26, 25 * 26 * 26];
    const count = this.count++;
    if (count < pairs) {
      return this.mark + spell(count, 2);
    }
    const rest = count - pairs;
    return this.mark + (rest < triples ? `z${spell(rest, 3)}` : `zz${spell(rest - triples, 4)}`);
  }
}

function spell(count: number, length: number): string {
  return Array.from({ length }, (_, place) =>
    LETTERS.charAt(Math.floor(count / 26 ** (length - 1 - place)) % 26),
  ).join("");
}
