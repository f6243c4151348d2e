import { isObject } from "../data/values.ts";
import { headerIn } from "../http/headers.ts";
import type { Pair } from "../http/text.ts";
import { admits } from "../schema/types.ts";
import { toPlainSchema } from "./plain-schema.ts";
import type { Scalar } from "./records.ts";
import { listOwnFields, readFieldName } from "./records.ts";
import type { Assignment, Input } from "./requests/inputs.ts";
import { isTopField } from "./requests/references.ts";
import { normaliseName } from "./words.ts";

/** The inputs by which a list is cut into pages, as far as their names tell. */
export interface Paging {
  readonly limit: Input | undefined;
  readonly offset: Input | undefined;
  readonly page: Input | undefined;
  readonly cursor: Input | undefined;
}

const LIMIT = /^(limit|max|maxresults?|maxitems|pagesize|perpage|pagelimit|size|top|take)$/;
const OFFSET = /^(offset|first|skip|start|startindex|startat|pageoffset)$/;
const PAGE = /^(page|pagenumber|pagenum|pageno|pageindex)$/;
const CURSOR =
  /^(cursor|pagecursor|(page|next|nextpage|continuation)?token|marker|continue|after)$/;
const NEXT = /^(next(page)?(cursor|token|url|link|marker)?|cursor|endcursor|continuationtoken)$/;
const TOTAL = /^total(count|items|entries|elements|results|records|size)?$/;

export function findPaging(inputs: readonly Input[]): Paging {
  const find = (name: RegExp, kind: "number" | "string"): Input | undefined =>
    inputs.find(
      (input) =>
        (input.kind === "parameter" ? input.parameter.in === "query" : isTopField(input)) &&
        name.test(normaliseName(input.name)) &&
        admits(toPlainSchema(input.schema), kind),
    );
  return {
    limit: find(LIMIT, "number"),
    offset: find(OFFSET, "number"),
    page: find(PAGE, "number"),
    cursor: find(CURSOR, "string"),
  };
}

/** What a page says about the rest of its list. */
export interface PageEnd {
  readonly total: number | undefined;
  /** The cursor or the URL of the next page. */
  readonly next: string | undefined;
}

export function readPageEnd(answer: unknown, headers: readonly Pair[], length: number): PageEnd {
  const fields = [
    ...(isObject(answer) ? listOwnFields(answer) : []),
    ...headers.map(([name, value]) => ({ pointer: `/${name.replace(/^x-/i, "")}`, value })),
  ];
  const read = (name: RegExp): Scalar | undefined =>
    fields.find(({ pointer }) => name.test(normaliseName(readFieldName(pointer))))?.value;
  // A `count` may as well be that of the page.
  const count = Number(read(/^count$/));
  const total = Number(read(TOTAL) ?? (count > length ? count : undefined));
  const linked = /<([^>]*)>[^,]*rel="?next/.exec(headerIn(headers, "link") ?? "")?.[1];
  return {
    total: Number.isInteger(total) ? total : undefined,
    next: linked ?? read(NEXT)?.toString(),
  };
}

/**
 * The values that ask for the page after one that ended so, once `pages` pages have given `count`
 * items. There are none where the document shows no way to ask.
 */
export function askForNextPage(
  { offset, page, cursor }: Paging,
  { next }: PageEnd,
  { pages, count }: { readonly pages: number; readonly count: number },
): Assignment[] {
  // A URL from an answer is never followed. Only its value for a declared input is taken.
  const query = next?.includes("?") ? new URLSearchParams(next.replace(/.*\?/, "")) : undefined;
  const token = query === undefined ? next : query.get(cursor?.name ?? "");
  if (cursor !== undefined && token) {
    return [{ input: cursor, value: token }];
  }
  if (offset !== undefined) {
    return [{ input: offset, value: count }];
  }
  if (page === undefined) {
    return [];
  }
  const { default: usual, minimum } = toPlainSchema(page.schema);
  return [{ input: page, value: pages + ((usual ?? minimum) === 0 ? 0 : 1) }];
}
