import type { PatternGenerationSettings } from "../../../config/example-value-settings.ts";
import type { Scalar } from "../../../resources/records.ts";
import { type FreshSource, FreshValues } from "../../../resources/requests/fresh-values.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import type { Schema } from "../../../spec/schema.ts";
import type { Part } from "../model.ts";

/**
 * A value that a test draws when it runs, and one such value with which a case can be checked now.
 */
export interface DrawnValue {
  readonly standIn: Scalar;
  readonly parts: readonly Part[];
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const UUID_START = "00000000-0000-4000-8000-";
const DRAWN_LETTERS = 8;

/**
 * For each character of a mask, what it stands for, and the lowest and the highest such character.
 */
const CLASSES = [
  { symbol: "?", pattern: /[a-z]/, extremes: ["a", "z"] },
  { symbol: "^", pattern: /[A-Z]/, extremes: ["A", "Z"] },
  { symbol: "#", pattern: /\d/, extremes: ["0", "9"] },
];

/**
 * Describes the fresh values of `run` as masks, so that the exported code is the same each time and
 * its values are not.
 */
export class StandIns {
  private constructor(readonly values: FreshValues) {}

  static create(settings: PatternGenerationSettings): StandIns {
    let state = 20_240_229;
    const nextFraction = (): number => {
      state = (state * 48_271) % 2_147_483_647;
      return state / 2_147_483_647;
    };
    return new StandIns(new FreshValues(settings, nextFraction));
  }

  drawFresh(source: FreshSource, schema: Schema): DrawnValue | undefined {
    const value = this.values.makeFor(source, schema);
    // Other letters would still be base64, but no longer of a text.
    if (value !== undefined && source.format === "base64") {
      return { standIn: value, parts: [String(value)] };
    }
    return value === undefined ? undefined : this.toMask(value, schema);
  }

  drawUnlikelyId(name: string, schema: Schema): DrawnValue | undefined {
    const value = this.values.makeUnlikelyId(name, schema);
    return value === undefined ? undefined : this.toMask(value, schema);
  }

  private toMask(standIn: Scalar, schema: Schema): DrawnValue {
    const text = String(standIn);
    const isNumber = typeof standIn !== "string";
    if (UUID.test(text)) {
      return { standIn, parts: [UUID_START, { kind: "fresh", mask: "#".repeat(12), isNumber }] };
    }

    const fits = (candidate: string): boolean =>
      isValid(schema, isNumber ? Number(candidate) : candidate);
    const symbols = findSymbols(text, this.findDrawnRange(text), fits);
    const parts: Part[] = [];
    // A mask holds only what no encoding changes.
    for (const { 0: run, index } of text.matchAll(/[\w-]+|[^\w-]+/g)) {
      const mask = run.replace(/./gs, (char, offset) => symbols.get(index + offset) ?? char);
      parts.push(mask === run ? run : { kind: "fresh", mask, isNumber });
    }
    return { standIn, parts };
  }

  /** A value keeps the `tg` by which people recognise it, and a number keeps its size. */
  private findDrawnRange(text: string): [start: number, end: number] {
    const markStart = text.toLowerCase().indexOf(this.values.mark);
    if (markStart >= 0) {
      return [markStart + 2, markStart + 2 + DRAWN_LETTERS];
    }
    return [/^\d+$/.test(text) ? 1 : 0, text.length];
  }
}

/** Finds the places at which any character of the same class keeps the value valid. */
function findSymbols(
  text: string,
  [start, end]: [number, number],
  fits: (text: string) => boolean,
): Map<number, string> {
  const symbols = new Map<number, string>();
  let extremes = [text, text];
  for (let index = Math.min(end, text.length) - 1; index >= start; index--) {
    const found = CLASSES.find(({ pattern }) => pattern.test(text.charAt(index)));
    if (found === undefined) {
      continue;
    }
    const next = extremes.map(
      (one, side) => one.slice(0, index) + found.extremes[side] + one.slice(index + 1),
    );
    if (!next.every(fits)) {
      continue;
    }
    extremes = next;
    symbols.set(index, found.symbol);
  }
  return symbols;
}
