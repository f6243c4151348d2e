import { tryParseJson } from "../../../data/json.ts";
import type { JsonObject } from "../../../data/values.ts";
import { toCanonicalText } from "../../../data/values.ts";
import type { Paging } from "../../../resources/paging.ts";
import { findPaging, readPageEnd } from "../../../resources/paging.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { readField, readIdentity, readRecords } from "../../../resources/records.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { listInputs } from "../../../resources/requests/inputs.ts";
import { isTopField } from "../../../resources/requests/references.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Exchange } from "../../checks/exchange.ts";
import { isSameItem } from "../../evidence/item-keys.ts";
import type { RunContext } from "../../execute/context.ts";
import type { BoundStep, Item, PreparedRequest } from "../../execute/prepared-request.ts";
import type { Setting } from "../player.ts";
import type { NextPage } from "./next-page.ts";
import { findNextPage } from "./next-page.ts";
import type { Send } from "./sample.ts";

const LARGEST_PAGE = 100;
const MOST_PAGES = 12;

export interface Page {
  readonly exchange: Exchange;
  readonly records: readonly JsonObject[];
  readonly total: number | undefined;
}

/** What the pages of a list showed, in their order. */
export interface Listing {
  readonly pages: readonly Page[];
  readonly records: readonly JsonObject[];
  /** Whether the last page is known to be the last. */
  readonly hasEnded: boolean;
  /** Whether the answers lead from page to page, so that one without a way on is the last. */
  readonly isLinked: boolean;
}

export function readMembers({ response }: Exchange, noun: string): JsonObject[] {
  const answer = tryParseJson(response?.body ?? "");
  // An envelope without a list in it is no member.
  return readRecords(answer, noun).filter((record) => record !== answer);
}

export const identifyMember = (record: JsonObject, noun: string): string =>
  readIdentity(record, noun) ?? toCanonicalText(record);

export function findMember(
  records: readonly JsonObject[],
  item: Item,
  { holdings }: Pick<RunContext, "holdings">,
): JsonObject | undefined {
  const marks = holdings.get(item.id)?.marks ?? [];
  return records.find((record) => isSameItem(item, record, marks, []));
}

/** One operation that lists the items of a bench. */
export class Lister {
  readonly operation: Operation;
  /** Those of its query, or at the top of a search's body. */
  readonly inputs: readonly Input[];
  readonly paging: Paging;
  /** The number of the first page, where the document or the server has told it. */
  firstPage: number | undefined;

  constructor(
    readonly accepted: PreparedRequest,
    private readonly steps: readonly BoundStep[],
    private readonly parts: {
      context: RunContext;
      noun: string;
      send: Send;
      model: JsonObject;
      isWrong?: boolean;
    },
  ) {
    this.operation = accepted.profile.operation;
    this.inputs = listInputs(
      accepted.template.validCase,
      this.operation,
      parts.context.document,
    ).filter((input) =>
      input.kind === "parameter" ? input.parameter.in === "query" : isTopField(input),
    );
    // Where an item has a `size` or a `start`, such an input may as well be a filter.
    this.paging = findPaging(
      this.inputs.filter(({ name }) => readField(parts.model, `/${name}`) === undefined),
    );
    const { default: usual, minimum } = toPlainSchema(this.paging.page?.schema ?? {});
    this.firstPage = [usual ?? minimum].find((one) => one === 0 || one === 1) as number | undefined;
  }

  /** The smallest and the largest page that is asked for. */
  get sizes(): [number, number] {
    const { minimum = 1, maximum = LARGEST_PAGE } = toPlainSchema(this.paging.limit?.schema ?? {});
    return [Math.max(1, Number(minimum)), Math.min(LARGEST_PAGE, Number(maximum))];
  }

  /** The same list, where it may show items that break the document. */
  unchecked(): Lister {
    return new Lister(this.accepted, this.steps, { ...this.parts, isWrong: true });
  }

  under(steps: readonly BoundStep[]): Lister {
    return new Lister(this.accepted, steps, this.parts);
  }

  async readPage(
    values: readonly Setting[],
    after?: readonly Exchange[],
  ): Promise<Page | undefined> {
    const { operation, steps } = this;
    const played = await this.parts.send({
      operation,
      steps,
      values,
      after,
      isWrong: this.parts.isWrong,
      name: "List own items",
    });
    const response = played?.exchange.response;
    const answer = tryParseJson(response?.body ?? "");
    if (!played?.isAccepted || response === undefined || answer === undefined) {
      return undefined;
    }
    const records = readMembers(played.exchange, this.parts.noun);
    const { total } = readPageEnd(answer, response.headers, records.length);
    return { exchange: played.exchange, records, total };
  }

  /** Reads a list in its largest pages, or in the usual ones where those are refused. */
  async read(values: readonly Setting[] = []): Promise<Listing | undefined> {
    const listing = await this.walk(values, this.sizes[1], true);
    return listing ?? (this.paging.limit && this.walk(values, undefined, true));
  }

  /** With `trustsEnd`, a total or a page that seems to be the only one ends the list. */
  async walk(
    values: readonly Setting[],
    size: number | undefined,
    trustsEnd = false,
  ): Promise<Listing | undefined> {
    const { limit } = this.paging;
    const common = [...values, ...(limit && size ? [{ input: limit, value: size }] : [])];
    const pages: Page[] = [];
    let position: Setting[] | undefined = this.askForFirstPage();
    let [hasEnded, isLinked] = [false, false];
    while (position !== undefined && !hasEnded && pages.length < MOST_PAGES) {
      const page: Page | undefined = await this.readPage([...common, ...position]);
      if (page === undefined) {
        break;
      }
      pages.push(page);
      const next = findNextPage(pages, this);
      isLinked ||= next.isLinked;
      position = isLinked && !next.isLinked ? undefined : next.values;
      const hasNoWayOn = position === undefined && (isLinked || this.paging.cursor !== undefined);
      hasEnded =
        isLastPage(page, next, hasNoWayOn) ||
        (trustsEnd && seemsWhole(pages, position !== undefined));
    }
    const records = pages.flatMap((page) => page.records);
    return pages.length > 0 ? { pages, records, hasEnded, isLinked } : undefined;
  }

  private askForFirstPage(): Setting[] {
    const { page: input } = this.paging;
    return input && this.firstPage !== undefined ? [{ input, value: this.firstPage }] : [];
  }

  find({ records }: Pick<Listing, "records">, { item }: { item: Item }): JsonObject | undefined {
    return findMember(records, item, this.parts.context);
  }

  /**
   * Whether a list is sure to lack an item. Pages may lose one, which is another fault, so a list
   * of several is read once more in pages of another size.
   */
  async lacks(
    listing: Listing,
    sample: { item: Item },
    values: readonly Setting[] = [],
  ): Promise<boolean> {
    const [first, second] = listing.pages;
    const isCounted = first?.total === undefined || first.total <= listing.records.length;
    if (!listing.hasEnded || this.find(listing, sample) !== undefined) {
      return false;
    }
    if (!second?.records.length || first === undefined) {
      return isCounted;
    }
    const again = this.paging.limit && (await this.walk(values, first.records.length - 1, true));
    return isCounted && again?.hasEnded === true && this.find(again, sample) === undefined;
  }
}

function isLastPage({ records }: Page, next: NextPage, hasNoWayOn: boolean): boolean {
  return (records.length === 0 && !next.isLinked) || (hasNoWayOn && !next.hasMore);
}

/** Where the document has no pages, a server may still stop at a round number of its own. */
function seemsWhole(pages: readonly Page[], hasWayOn: boolean): boolean {
  const { total, records: { length } = [] } = pages.at(-1) ?? {};
  if (total !== undefined) {
    return pages.flatMap(({ records }) => records).length >= total;
  }
  return !hasWayOn && (length < 5 || length % 5 !== 0);
}
