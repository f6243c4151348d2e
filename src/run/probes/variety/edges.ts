import { stringifyJson } from "../../../data/json.ts";
import { counted } from "../../../data/words.ts";
import { namesSecret } from "../../../policy/field-words.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import { guessFreshFormat } from "../../../resources/requests/fresh-formats.ts";
import type { Assignment, Input } from "../../../resources/requests/inputs.ts";
import { computeStep, findBound } from "../../../schema/bounds.ts";
import { conjoin } from "../../../schema/conjunction.ts";
import { preferredKind } from "../../../schema/derive.ts";
import { isProvedValid, listHarmlessMembers } from "../bench/field-values.ts";
import type { InputAdvisor } from "../input-advisor.ts";

const MOST_MEMBERS = 12;
const LONGEST_TEXT = 10_000;
const LONGEST_PARAMETER = 1000;
const LONGEST_LIST = 50;
/** In a write, a larger number may be a size that the server then allocates. */
const LARGEST_IN_A_WRITE = 1e9;

/** What a value stands for among those that a schema allows. */
export interface Edge {
  readonly rule:
    | "enum"
    | "minimum"
    | "maximum"
    | "minLength"
    | "maxLength"
    | "minItems"
    | "maxItems";
  /** Fits after "refuses". */
  readonly description: string;
  /** The value that lies one step further inside a bound. */
  readonly neighbour?: unknown;
}

/** The values need not be valid, since another keyword may rule them out. */
export function listEdges(input: Input, isRead: boolean, values: InputAdvisor): Choice[] {
  const member = toMemberSchema(input.schema);
  const members = isRead
    ? toPlainSchema(member).enum
    : toPlainSchema(member).enum && listHarmlessMembers(member);
  if (members !== undefined) {
    return members
      .filter((one) => one !== null)
      .slice(0, MOST_MEMBERS)
      .map((one) => ({
        input,
        value: wrapForSchema(one, input.schema),
        edge: { rule: "enum", description: stringifyJson(one) },
      }));
  }
  if (input.kind === "parameter" && input.parameter.in !== "query") {
    return [];
  }
  switch (preferredKind(toPlainSchema(input.schema))) {
    case "number":
      return listNumbers(input, isRead);
    case "string":
      return listTexts(input, values);
    case "array":
      return listLists(input, values);
    default:
      return [];
  }
}

function listNumbers(input: Input, isRead: boolean): Choice[] {
  const plain = toPlainSchema(input.schema);
  const step = Number(computeStep(plain) ?? 0.01);
  return ([-1, 1] as const).flatMap((end): Choice[] => {
    const bound = Number(findBound(plain, end)?.value);
    const isExclusive = !isProvedValid(input.schema, bound) && Number.isInteger(step);
    const value = isExclusive ? bound - end * step : bound;
    const neighbour = Number((value - end * step).toFixed(6));
    const rule = end < 0 ? "minimum" : "maximum";
    const isModest = Math.abs(value) <= (isRead ? Number.MAX_SAFE_INTEGER : LARGEST_IN_A_WRITE);
    return isModest
      ? [{ input, value, edge: { rule, description: String(value), neighbour } }]
      : [];
  });
}

function listTexts(input: Input, values: InputAdvisor): Choice[] {
  const { minLength, maxLength, format } = toPlainSchema(input.schema);
  const longest = input.kind === "field" ? LONGEST_TEXT : LONGEST_PARAMETER;
  const ofLength = (length: number): unknown =>
    values.chooseValue({
      ...input,
      schema: conjoin(input.schema, { minLength: length, maxLength: length }),
    });
  const isPlainText =
    format === undefined && guessFreshFormat(input) === "text" && !namesSecret(input.name);
  const ends = [
    ["minLength", minLength, 1],
    ["maxLength", maxLength, -1],
  ] as const;
  return ends.flatMap(([rule, length, inwards]): Choice[] => {
    if (!isPlainText || !length || length > longest || minLength === maxLength) {
      return [];
    }
    const [value, neighbour] = [ofLength(length), ofLength(length + inwards)];
    const description = `a text of ${counted(length, "character")}`;
    return `${value}`.length === length
      ? [{ input, value, edge: { rule, description, neighbour } }]
      : [];
  });
}

function listLists(input: Input, values: InputAdvisor): Choice[] {
  const { minItems, maxItems } = toPlainSchema(input.schema);
  const ofLength = (length: number): unknown =>
    values.findValidValue(
      conjoin(input.schema, { minItems: length, maxItems: length, uniqueItems: true }),
    );
  const isOfScalars = ["string", "number"].includes(
    preferredKind(toMemberSchema(input.schema)) ?? "",
  );
  const ends = [
    ["minItems", minItems, 1],
    ["maxItems", maxItems, -1],
  ] as const;
  return ends.flatMap(([rule, length, inwards]): Choice[] => {
    if (!isOfScalars || !length || length > LONGEST_LIST || minItems === maxItems) {
      return [];
    }
    const edge = {
      rule,
      description: `a list of ${counted(length, "item")}`,
      neighbour: ofLength(length + inwards),
    };
    return [{ input, value: ofLength(length), edge }];
  });
}

/** One valid value for one input. */
export interface Choice extends Assignment {
  /** Set for a value that the document names as allowed. */
  readonly edge?: Edge;
}
