import type { Random } from "../../data/random.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { toPlainSchema } from "../plain-schema.ts";
import type { Scalar } from "../records.ts";

const BILLION = 1_000_000_000;
/** Six letters make only 309 million texts. */
const FEWEST_CHARACTERS = 7;
const CLASSES = ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"];

const listLikeCharacters = (character: string): string[] => [
  ...(CLASSES.find((characters) => characters.includes(character)) ?? character),
];

/** How many characters could stand at one place of a text, while the rest stays as it is. */
function countAlternatives(text: string, index: number, schema: Schema): number {
  return listLikeCharacters(text.charAt(index)).filter((character) =>
    isValid(schema, replaceAt(text, index, character)),
  ).length;
}

const replaceAt = (text: string, index: number, character: string): string =>
  text.slice(0, index) + character + text.slice(index + 1);

/** Whether a schema allows billions of values like this one, so that a drawn one is nobody's. */
export function leavesRoomForBillions(value: Scalar, schema: Schema): boolean {
  if (typeof value !== "string" || /^\d+$/.test(value)) {
    const { minimum = 0, maximum = Number.POSITIVE_INFINITY } = toPlainSchema(schema);
    return Number(value) >= BILLION && Number(maximum) - Number(minimum) >= BILLION;
  }
  return leavesRoomForTexts(BILLION, value, schema);
}

export function leavesRoomForTexts(count: number, text: string, schema: Schema): boolean {
  if (text.length < FEWEST_CHARACTERS || /^\d+$|^\d{4}-\d\d-\d\d(T|$)/.test(text)) {
    return false;
  }
  let room = 1;
  for (let index = text.length - 1; index >= 0 && room < count; index--) {
    room *= Math.max(1, countAlternatives(text, index, schema));
  }
  return room >= count;
}

/** A pattern's samples look much alike, so each character that is free to differ is drawn anew. */
export function shuffleWithin(sample: string, schema: Schema, random: Random): string {
  let text = sample;
  for (let index = 0; index < text.length; index++) {
    text = redrawAt(text, index, schema, random);
  }
  return text;
}

/** The first draw mostly fits, which spares a validation for each of the other characters. */
function redrawAt(text: string, index: number, schema: Schema, random: Random): string {
  const untried = listLikeCharacters(text.charAt(index));
  while (untried.length > 0) {
    const [character = ""] = untried.splice(Math.floor(random() * untried.length), 1);
    const changed = replaceAt(text, index, character);
    if (isValid(schema, changed)) {
      return changed;
    }
  }
  return text;
}
