import { NoCase } from "./wire.ts";

// The reasons for which the proof refuses a value. The coverage report prints them.

export const TOO_LARGE = new NoCase(
  "A value that breaks it is larger than valueLimits.maxValueSize.",
);
export const VANISHES = new NoCase(
  "A value that breaks it is empty on the wire, and reads as no value.",
);
/** The same for a property or an item, which another valid value around it might still require. */
export const PART_VANISHES = new NoCase(VANISHES.reason, true);
export const NO_TYPES = new NoCase(
  "The value travels as text, which cannot show this type to be wrong.",
);
export const A_FILE = new NoCase("Any bytes are a valid file, so only its presence is tested.");
export const UNREADABLE = new NoCase("A pattern here cannot be read.");
export const DISPUTED = new NoCase(
  "Correct servers differ on it, or the document's version of OpenAPI lacks the keyword.",
);
export const STILL_VALID = new NoCase(
  "A value that breaks it is still valid, by another branch or another reading of its text.",
  true,
);
export const ELSEWHERE = new NoCase(
  "No request was found that breaks it and is valid everywhere else.",
  true,
);
