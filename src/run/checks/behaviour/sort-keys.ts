import type { JsonObject } from "../../../data/values.ts";
import { isNumeric } from "../../../data/values.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { normaliseName, splitWords } from "../../../resources/words.ts";
import { readMoment } from "../../probes/bench/compare-values.ts";
import { isProvedValid } from "../../probes/bench/field-values.ts";
import type { Setting } from "../../probes/player.ts";
import { findFieldName } from "./listed-items.ts";

const SORT =
  /^(sort|sortby|sorting|sortkey|sortfield|sortcolumn|order|orderby|ordering|orderfield|orderkey)$/;
const DIRECTION = /^(sort|order)?(order|dir|direction)$|^sort$/;
const RISING = /^(asc|ascending|up)$/;
const FALLING = /^(desc|descending|down)$/;

/** One way to ask for an order. */
export interface SortKey {
  readonly input: Input;
  readonly values: readonly Setting[];
  /** Of the field in a record. */
  readonly pointer: string;
  /** 1 for rising, and nothing where the request does not say. */
  readonly direction: 1 | -1 | undefined;
  /** Whether the document names this value. A server may pass over any other. */
  readonly isDeclared: boolean;
}

function readDirection(text: unknown): 1 | -1 | undefined {
  const words = splitWords(`${text}`);
  if (`${text}`.startsWith("-") || words.some((word) => FALLING.test(word))) {
    return -1;
  }
  return `${text}`.startsWith("+") || words.some((word) => RISING.test(word)) ? 1 : undefined;
}

const listMembers = ({ schema }: Input): readonly unknown[] | undefined =>
  toPlainSchema(toMemberSchema(schema)).enum;

const isDirection = (input: Input): boolean =>
  DIRECTION.test(normaliseName(input.name)) &&
  listMembers(input)?.every(
    (one) => one === null || (splitWords(`${one}`).length === 1 && readDirection(one)),
  ) === true;

export const findSortInput = (inputs: readonly Input[]): Input | undefined =>
  inputs.find((one) => SORT.test(normaliseName(one.name)) && !isDirection(one));

export function listSortKeys(inputs: readonly Input[], records: readonly JsonObject[]): SortKey[] {
  const input = findSortInput(inputs);
  if (input === undefined) {
    return [];
  }
  const turn = inputs.find(isDirection);
  const members = listMembers(input);
  const names = Object.keys(records[0] ?? {}).flatMap((name) =>
    turn ? [name] : [name, `-${name}`],
  );
  const texts = (members ?? names).filter(
    (one) =>
      typeof one === "string" && isProvedValid(input.schema, wrapForSchema(one, input.schema)),
  );
  return texts.flatMap((text) => {
    const name = splitWords(`${text}`)
      .filter((word) => !RISING.test(word) && !FALLING.test(word))
      .join(" ");
    const pointer = findFieldName(records, [name, `${name} at`, `${name} date`]);
    const hasTwin = members?.includes(`-${text}`) ?? (!turn && saysMinus(input));
    const direction = readDirection(text) ?? (hasTwin ? 1 : undefined);
    const isDeclared = members !== undefined || isSpelledOut(`${text}`, input);
    const values = [{ input, value: wrapForSchema(text, input.schema) }];
    if (pointer === undefined) {
      return [];
    }
    const turns =
      turn && readDirection(text) === undefined
        ? (listMembers(turn) ?? []).filter((one) => one !== null)
        : [];
    return turns.length === 0
      ? [{ input, values, pointer, direction, isDeclared }]
      : turns.map((value) => ({
          input,
          pointer,
          isDeclared,
          direction: readDirection(value),
          values: [...values, { input: turn ?? input, value }],
        }));
  });
}

export const saysMinus = ({ description }: Input): boolean =>
  /["'`( ]-["'`) ]|\b(minus|hyphen|dash)\b|[ `'"]-\w/i.test(description);

/** Whether a description or a pattern names a field as one to sort by. */
function isSpelledOut(text: string, input: Input): boolean {
  const { pattern = "" } = toPlainSchema(toMemberSchema(input.schema));
  const name = text.replace(/^-/, "");
  const isQuoted = input.description
    .split(/[^\w`'"]+/)
    .some((word) => /^[`'"]/.test(word) && word.replace(/[`'"]/g, "") === name);
  return pattern.split(/\W+/).includes(name) || (isQuoted && (name === text || saysMinus(input)));
}

/** Negative where `a` comes first in every collation, and 0 where they may differ or tie. */
export function compareForOrder(a: unknown, b: unknown): number {
  if (isNumeric(a) && isNumeric(b)) {
    return Math.sign(Number(a) - Number(b));
  }
  const lead = readMoment(a) - readMoment(b);
  if (!Number.isNaN(lead)) {
    return Math.sign(lead);
  }
  // An `enum` may be sorted by its meaning, so only the run's own texts count.
  const [x, y] = [a, b].map((one) =>
    /^[a-z]?tg[a-z]{8}/i.exec(typeof one === "string" ? one : "")?.[0].toLowerCase(),
  );
  return x === undefined || y === undefined || x === y ? 0 : Number(x > y) * 2 - 1;
}
