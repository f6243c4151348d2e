import { sameValue } from "../../data/values.ts";
import { describeRoute } from "../../model/test-case.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import { normaliseName } from "../../resources/words.ts";
import type { Bench } from "../probes/bench/bench.ts";
import type { Lister, Listing, Page } from "../probes/bench/lister.ts";
import { identifyMember } from "../probes/bench/lister.ts";
import { delayed, INDEX_PAUSES } from "../probes/bench/sample.ts";
import type { Setting } from "../probes/player.ts";
import type { ListedItems } from "./behaviour/listed-items.ts";
import { listOwnItems } from "./behaviour/listed-items.ts";
import { findPageFault } from "./behaviour/page-faults.ts";
import { placeAt } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";

/** Another client, or another part of the run, may change the list meanwhile. */
const MOST_TRIES = 3;

type Fault = Omit<ProbeObservation, "setUp">;

/** Finds a limit that is passed, and pages that repeat or lose an item. */
export class ListPagingCheck implements Check {
  readonly id = "list-paging";
  readonly category = "behaviour";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    for (const items of await bench.share(listOwnItems)) {
      const { operation, paging } = items.lister;
      if (Object.values(paging).some(Boolean)) {
        bench.log.count("list", operation.name, false);
      }
      const fault =
        paging.limit && items.samples.length > 1
          ? await new PageWalk(items, paging.limit, bench).run()
          : undefined;
      if (fault) {
        yield { ...fault, setUp: bench.listCreations(items.listing?.records ?? []) };
      }
    }
  }
}

class PageWalk {
  private readonly lister: Lister;

  constructor(
    private readonly items: ListedItems,
    private readonly limit: Input,
    private readonly bench: Bench,
  ) {
    this.lister = items.lister;
  }

  async run(): Promise<Fault | undefined> {
    const { lister } = this;
    const [least, most] = lister.sizes;
    const length = this.items.listing?.pages[0]?.records.length ?? 0;
    // The second size leaves one item for the last page, which is the likeliest to be lost.
    const sizes = [...new Set([Math.max(2, least), length > 3 ? length - 1 : 1])].filter(
      (size) => size >= least && size <= most && size < length,
    );
    await this.findFirstPage();
    for (const size of sizes) {
      const first = await this.walkSteadily(size);
      const second = first && (await this.walkSteadily(size));
      if (first && first.rule === second?.rule) {
        return second;
      }
    }
    return undefined;
  }

  private async walkSteadily(size: number): Promise<Fault | undefined> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const whole = await this.readWhole();
      const fault = whole && (await this.walk(whole, size));
      if (
        !whole ||
        !fault ||
        sameValue(this.identify(whole).toSorted(), this.identify(await this.readWhole()).toSorted())
      ) {
        return fault;
      }
    }
    return undefined;
  }

  private async walk(whole: Page, size: number): Promise<Fault | undefined> {
    const { lister, limit, bench } = this;
    const { operation } = lister;
    const listing = await lister.walk([], size);
    const [first] = listing?.pages ?? [];
    const members = this.identify(whole);
    if (!listing || !first || new Set(members).size < members.length) {
      return undefined;
    }
    bench.log.count("list", operation.name, true);
    if (first.records.length <= size) {
      return this.comparePages(whole, listing, size);
    }
    // A server may have a smallest page of its own, which a limit of 1 would not show.
    return size === 1 && members.length > 2
      ? undefined
      : {
          title: `${describeRoute(operation)} gives more items than ${limit.name} allows`,
          rule: "limit",
          ...placeAt(limit, operation),
          detail: `With ${limit.name} = ${size}, it gives ${first.records.length}.`,
          exchange: this.afterLag(first),
          after: [],
          symptom: { kind: "longer", than: size },
        };
  }

  private comparePages(
    whole: Page,
    { pages, isLinked, hasEnded }: Listing,
    size: number,
  ): Fault | undefined {
    const { limit } = this;
    const { operation, paging } = this.lister;
    const isGuess = !isLinked && pages.length > 1 && !this.isCountKnown();
    const fault = isGuess
      ? undefined
      : findPageFault(
          this.identify(whole),
          pages.map((page) => this.identify(page)),
          hasEnded,
        );
    const reads = pages.slice(0, fault?.pages).map(({ exchange }) => exchange);
    const last = reads.pop();
    if (fault === undefined || last === undefined) {
      return undefined;
    }
    const [verb, sight] =
      fault.rule === "repeats"
        ? ["repeat", `page ${fault.pages} has an item of an earlier page`]
        : [
            "lose",
            `an item that one large page has is on none up to page ${fault.pages}, where it is due`,
          ];
    return {
      title: `The pages of ${describeRoute(operation)} ${verb} an item`,
      cause: operation.name,
      rule: fault.rule,
      ...placeAt((isLinked ? paging.cursor : (paging.offset ?? paging.page)) ?? limit, operation),
      detail: `With ${limit.name} = ${size}, ${sight}.`,
      exchange: last,
      after: [this.afterLag(whole), ...reads],
      symptom: (idOf) => ({ kind: "pages", whole: idOf(whole.exchange), isLinked }),
    };
  }

  private afterLag({ exchange }: Page): Exchange {
    return this.items.isLate ? delayed(exchange, INDEX_PAUSES) : exchange;
  }

  /** Whether it is known from what number the list counts. A `start` may be 0 or 1. */
  private isCountKnown(): boolean {
    const { paging, firstPage } = this.lister;
    if (paging.offset === undefined) {
      return firstPage !== undefined;
    }
    const { default: usual, minimum } = toPlainSchema(paging.offset.schema);
    return (
      /offset|skip|^first$/.test(normaliseName(paging.offset.name)) ||
      (usual ?? minimum) !== undefined
    );
  }

  /** Where the document does not say, the first page is the one that comes without a number. */
  private async findFirstPage(): Promise<void> {
    const { lister } = this;
    const { page: input, offset } = lister.paging;
    if (input === undefined || offset !== undefined || lister.firstPage !== undefined) {
      return;
    }
    const read = async (values: readonly Setting[]) =>
      this.identify(
        await lister.readPage([
          { input: this.limit, value: Math.max(2, lister.sizes[0]) },
          ...values,
        ]),
      )[0];
    const usual = await read([]);
    for (const value of usual === undefined ? [] : [1, 0]) {
      lister.firstPage ??= usual === (await read([{ input, value }])) ? value : undefined;
    }
  }

  private readWhole(): Promise<Page | undefined> {
    return this.lister.readPage([{ input: this.limit, value: this.lister.sizes[1] }]);
  }

  private identify(page: Page | undefined): string[] {
    return (
      page?.records.map((record) => identifyMember(record, this.bench.plan.resource.noun)) ?? []
    );
  }
}
