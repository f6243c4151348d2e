import type { Random } from "../../../data/random.ts";
import { createRandom, pick } from "../../../data/random.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import type { FreshValues } from "../../../resources/requests/fresh-values.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { computeStep, findBound } from "../../../schema/bounds.ts";
import { classifyInput, isProvedValid } from "../bench/field-values.ts";
import type { Variety } from "../variety/variety.ts";

const ALPHABETS = [
  "abcxyz",
  "ABC xyz",
  "0123456789",
  "-_.,:;/@#+&=",
  "äßñøı",
  "漢字слово\u{1F600}",
];
const LONGEST_TEXT = 300;
/** In a write, a larger number may be a size that the server then allocates. */
const WIDEST_RANGE = 100_000;
const [YEAR_2000, FORTY_YEARS] = [Date.UTC(2000, 0), 40 * 365 * 24 * 3600 * 1000];

/** A valid value, if one comes up. The same seed gives the same one, but for its fresh part. */
export function drawValue(
  input: Input,
  seed: number,
  variety: Variety,
  fresh: FreshValues,
): unknown {
  const random = createRandom(seed);
  const known = [...variety.listEdges(input), ...variety.listOrdinary(input)].map(
    ({ value }) => value,
  );
  const drawn =
    variety.isPlain(input) && random() < 0.6 ? drawScalar(input, random, fresh) : undefined;
  return drawn !== undefined && isProvedValid(input.schema, drawn) ? drawn : pick(known, random);
}

function drawScalar(input: Input, random: Random, fresh: FreshValues): unknown {
  const plain = toPlainSchema(input.schema);
  switch (classifyInput(input)) {
    case "number": {
      const low = Math.max(Number(findBound(plain, -1)?.value ?? -100), -WIDEST_RANGE);
      const high = Math.min(Number(findBound(plain, 1)?.value ?? WIDEST_RANGE), low + WIDEST_RANGE);
      const step = Number(computeStep(plain) ?? 0.25);
      // Small numbers are likelier to mean something to a server.
      return Math.round((low + random() ** 2 * (high - low)) / step) * step;
    }
    case "moment": {
      const moment = new Date(YEAR_2000 + random() * FORTY_YEARS).toISOString();
      return plain.format === "date" ? moment.slice(0, "0000-00-00".length) : moment;
    }
    case "text": {
      const mark = String(fresh.make("text", {}));
      const letters = [...(pick(ALPHABETS, random) ?? "")];
      const room = Math.min(plain.maxLength ?? LONGEST_TEXT, LONGEST_TEXT) - mark.length;
      const length = Math.max(0, Math.floor(random() ** 2 * room));
      return mark + Array.from({ length }, () => pick(letters, random)).join("");
    }
    default:
      return undefined;
  }
}
