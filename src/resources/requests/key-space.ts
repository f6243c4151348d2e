import type { Random } from "../../data/random.ts";
import { pick } from "../../data/random.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { toPlainSchema } from "../plain-schema.ts";
import type { Scalar } from "../records.ts";

const BILLION = 1_000_000_000;
const CLASSES = ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"];

/** The characters that could stand at one place of a text, while the rest stays as it is. */
function listAlternatives(text: string, index: number, schema: Schema): string[] {
  const alphabet = CLASSES.find((characters) => characters.includes(text.charAt(index))) ?? "";
  return [...alphabet].filter((character) => isValid(schema, replaceAt(text, index, character)));
}

const replaceAt = (text: string, index: number, character: string): string =>
  text.slice(0, index) + character + text.slice(index + 1);

/** Whether a schema allows billions of values like this one, so that a drawn one is nobody's. */
export function leavesRoomForBillions(value: Scalar, schema: Schema): boolean {
  if (typeof value !== "string" || /^\d+$/.test(value)) {
    const { minimum = 0, maximum = Number.POSITIVE_INFINITY } = toPlainSchema(schema);
    return Number(value) >= BILLION && Number(maximum) - Number(minimum) >= BILLION;
  }
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(value)) {
    return false;
  }
  let room = 1;
  for (let index = value.length - 1; index >= 0 && room < BILLION; index--) {
    room *= Math.max(1, listAlternatives(value, index, schema).length);
  }
  return room >= BILLION;
}

/** A pattern's samples look much alike, so each character that is free to differ is drawn anew. */
export function shuffleWithin(sample: string, schema: Schema, random: Random): string {
  let text = sample;
  for (let index = 0; index < text.length; index++) {
    const alternatives = listAlternatives(text, index, schema);
    text = replaceAt(text, index, pick(alternatives, random) ?? text.charAt(index));
  }
  return text;
}
