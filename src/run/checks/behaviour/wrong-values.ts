import { toPlainSchema } from "../../../resources/plain-schema.ts";
import type { FreshValues } from "../../../resources/requests/fresh-values.ts";
import { findBound } from "../../../schema/bounds.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import type { Field } from "../../probes/bench/fields.ts";
import type { Setting } from "../../probes/player.ts";

const LONGEST_TEXT = 5000;

/** One value for each field that its schema forbids. Those of the right type come first, since they get further. */
export function listWrongValues(fields: readonly Field[], fresh: FreshValues): Setting[] {
  const ofRightType = fields.flatMap(({ input, kind }) => {
    const plain = toPlainSchema(input.schema);
    const [low, high] = [findBound(plain, -1), findBound(plain, 1)];
    const mark = String(fresh.make("text", {}));
    const isText = kind !== "number" && kind !== "flag" && kind !== "list";
    const candidates = [
      kind === "number" && high ? Number(high.value) + 1 : undefined,
      kind === "number" && low ? Number(low.value) - 1 : undefined,
      isText ? mark.padEnd(Math.min((plain.maxLength ?? 0) + 1, LONGEST_TEXT), "x") : undefined,
      isText ? `${mark} !` : undefined,
    ];
    const value = candidates.find((one) => one !== undefined && !isValid(input.schema, one));
    return value === undefined ? [] : [{ input, value }];
  });
  const ofWrongType = fields
    .filter(({ input }) => !ofRightType.some((one) => one.input === input))
    .map(({ input, kind }) => ({
      input,
      value: kind === "text" || kind === "address" ? { wrong: true } : "wrong",
    }))
    .filter(({ input, value }) => !isValid(input.schema, value));
  return [...ofRightType, ...ofWrongType.toReversed()];
}
