import { tryParseJson } from "../../../data/json.ts";
import { headerIn } from "../../../http/headers.ts";
import type { Paging } from "../../../resources/paging.ts";
import { readPageEnd } from "../../../resources/paging.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { isScalar, readField, readFieldName } from "../../../resources/records.ts";
import { convertForSchema } from "../../../resources/requests/field-values.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { normaliseName } from "../../../resources/words.ts";
import { readLinkParameter } from "../../../scenario/fill-step.ts";
import type { Exchange } from "../../checks/exchange.ts";
import type { Setting } from "../player.ts";
import { findPointer } from "./shown-value.ts";

const AFTER_AN_ID = /^(startingafter|startafter|afterid|sinceid|lastid|pageafter|after)$/;
const SAYS_MORE = /^(has)?(more|next)(pages?|results|items)?$/;

interface ReadPage {
  readonly exchange: Exchange;
  readonly records: readonly unknown[];
}

interface PagedList {
  readonly paging: Paging;
  readonly inputs: readonly Input[];
  readonly firstPage: number | undefined;
}

export interface NextPage {
  /** Nothing where the document shows no way to ask for it. */
  readonly values: Setting[] | undefined;
  /** Whether the last answer has named it, by a cursor or a link. */
  readonly isLinked: boolean;
  /** Whether the last answer says in any way that there is one. */
  readonly hasMore: boolean;
}

/** How to ask for the page after these. A URL from an answer is never followed. */
export function findNextPage(pages: readonly ReadPage[], list: PagedList): NextPage {
  const last = pages.at(-1);
  const { body = "", headers = [] } = last?.exchange.response ?? {};
  const answer = tryParseJson(body);
  const inEnvelope = (isName: (name: string) => boolean, isValue: (value: unknown) => boolean) =>
    findPointer(
      answer,
      (value, pointer) =>
        isValue(value) && !/\/\d+\//.test(pointer) && isName(normaliseName(readFieldName(pointer))),
    );
  const cursor = list.paging.cursor ?? findByName(list.inputs, AFTER_AN_ID);
  const { next } = readPageEnd(answer, headers, 0);
  const from =
    inEnvelope(
      (name) => /^(next|end|continu)/.test(name) || name === normaliseName(`next${cursor?.name}`),
      isScalar,
    ) ??
    headers.find(([, value]) => next !== undefined && value.includes(next))?.[0].toLowerCase() ??
    inEnvelope(
      (name) => name === "cursor" || name === normaliseName(cursor?.name ?? "cursor"),
      isScalar,
    );
  const more = inEnvelope(
    (name) => SAYS_MORE.test(name),
    (value) => typeof value === "boolean",
  );
  const hasMore = more === undefined ? from !== undefined : readField(answer, more) === true;
  const named = last && hasMore && from ? take(last.exchange, from, cursor, list) : [];
  const linked = named.length === 0 && last && hasMore ? takeLastId(last, answer, cursor) : named;
  return linked.length > 0
    ? { values: linked, isLinked: true, hasMore }
    : { values: countOn(pages, list), isLinked: false, hasMore };
}

const findByName = (inputs: readonly Input[], name: RegExp): Input | undefined =>
  inputs.find((input) => name.test(normaliseName(input.name)));

function take(
  { sent, response }: Exchange,
  from: string,
  cursor: Input | undefined,
  { inputs, paging }: PagedList,
): Setting[] {
  const isInBody = from.startsWith("/");
  const text = String(
    isInBody
      ? readField(tryParseJson(response?.body ?? ""), from)
      : headerIn(response?.headers ?? [], from),
  );
  const isLink = /\?[^=]+=/.test(text);
  const isCounted = (input: Input): boolean =>
    [paging.limit, paging.offset, paging.page].includes(input);
  const isNew = ({ name }: Input): boolean =>
    readLinkParameter(text, name) !== undefined && sent?.testCase.queryParams[name] === undefined;
  const input =
    cursor ??
    (isLink
      ? inputs.find(
          (one) => !isCounted(one) && isNew(one) && /token|cursor|after|from|key/i.test(one.name),
        )
      : undefined);
  const value = isLink ? readLinkParameter(text, input?.name ?? "") : text;
  if (input === undefined || sent === undefined || !value) {
    return [];
  }
  const origin = { value, source: sent, from, parameter: isLink ? input.name : undefined };
  return [{ input, value: convertForSchema(value, input.schema), origin }];
}

function takeLastId(
  { exchange, records }: ReadPage,
  answer: unknown,
  cursor: Input | undefined,
): Setting[] {
  const value = readField(records.at(-1), "/id");
  const from = findPointer(answer, (one, pointer) => one === value && /\/\d+\/id$/.test(pointer));
  if (
    !cursor ||
    !AFTER_AN_ID.test(normaliseName(cursor.name)) ||
    !isScalar(value) ||
    !from ||
    !exchange.sent
  ) {
    return [];
  }
  const origin = { value: String(value), source: exchange.sent, from };
  return [{ input: cursor, value: convertForSchema(value, cursor.schema), origin }];
}

function countOn(
  pages: readonly ReadPage[],
  { paging, firstPage }: PagedList,
): Setting[] | undefined {
  if (paging.offset !== undefined) {
    // SCIM counts its items from 1.
    const { default: usual, minimum } = toPlainSchema(paging.offset.schema);
    const count = pages.reduce((sum, { records }) => sum + records.length, 0);
    return [{ input: paging.offset, value: count + Number((usual ?? minimum) === 1) }];
  }
  return paging.page && [{ input: paging.page, value: pages.length + (firstPage ?? 1) }];
}
