import { getOrPut } from "../../../data/collections.ts";
import type { JsonObject } from "../../../data/values.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Exchange } from "../../checks/exchange.ts";
import type { Engine } from "../../engine.ts";
import { toSteps } from "../../evidence/own.ts";
import { isOwnItem } from "../../execute/context.ts";
import { listKeyChoices } from "../../execute/item-fields.ts";
import type { BoundStep, Item, PreparedRequest } from "../../execute/prepared-request.ts";
import type { Played } from "../player.ts";
import { Player } from "../player.ts";
import { toProbeExchange } from "../probe-exchange.ts";
import type { ProbeLog } from "../probe-log.ts";
import { releaseProbed } from "../release.ts";
import type { BenchPlan } from "./bench-plan.ts";
import { listChangers, listLists } from "./bench-plan.ts";
import { FieldValues } from "./field-values.ts";
import { findMember, Lister } from "./lister.ts";
import type { BenchMove } from "./sample.ts";
import { Sample } from "./sample.ts";
import type { Write } from "./writer.ts";
import { Writer } from "./writer.ts";

const MOST_ITEMS = 40;
const MOST_COSTLY_ITEMS = 8;

/**
 * The items of one resource that the checks of behaviour share, with the operations that make,
 * change and list them. The checks have it one after another.
 */
export class Bench {
  readonly values: FieldValues;
  readonly maker: Writer;
  readonly changers: readonly Writer[];
  /** Whether an item is likely to take the server long to make. */
  readonly isCostly: boolean;
  /** That of the check whose turn it is. */
  log: ProbeLog = { record() {}, count() {} };
  private readonly player: Player;
  private readonly samples: Sample[] = [];
  private readonly shared = new Map<unknown, Promise<unknown>>();
  private subject: Sample | undefined;
  private made = 0;

  constructor(
    readonly plan: BenchPlan,
    readonly engine: Engine,
  ) {
    const { context } = engine;
    this.player = new Player(engine);
    this.values = new FieldValues(context.fresh);
    this.isCostly = context.catalog.isTenant(plan.resource);
    this.maker = this.toWriter(plan.creation, plan.reader, true);
    this.changers = listChangers(plan, engine).map(({ accepted, reader }) =>
      this.toWriter(accepted, reader),
    );
  }

  /** A plain item that is still as good as new, but for ordinary writes. */
  async findSubject(): Promise<Sample | undefined> {
    if (this.subject === undefined || !this.isUsable(this.subject)) {
      this.subject = await this.makePlain();
    }
    return this.subject;
  }

  async makePlain(): Promise<Sample | undefined> {
    const write = await this.maker.write([], { name: "Make an item to check", isPlain: true });
    return write?.sample;
  }

  /** An item that the asker may spoil or remove. */
  async takeSpare(): Promise<Sample | undefined> {
    const spare = this.samples.findLast((one) => one !== this.subject && this.isUsable(one));
    const taken = spare ?? (await this.findSubject());
    this.samples.splice(
      0,
      Number.POSITIVE_INFINITY,
      ...this.samples.filter((one) => one !== taken),
    );
    this.subject = taken === this.subject ? undefined : this.subject;
    return taken;
  }

  /** Does a piece of work once, for all the checks that ask for it. */
  share<T>(work: (bench: Bench) => Promise<T>): Promise<T> {
    return getOrPut(this.shared, work, () => work(this)) as Promise<T>;
  }

  listListers(sample: Sample): Lister[] {
    return listLists(this.plan, this.engine).map((accepted) => this.toLister(accepted, sample));
  }

  toLister(accepted: PreparedRequest, { item }: Sample): Lister {
    const { plan, engine, send } = this;
    return new Lister(accepted, plan.parents, {
      context: engine.context,
      noun: plan.resource.noun,
      send,
      model: item.record,
    });
  }

  toWriter(accepted: PreparedRequest, reader?: Operation, isCreation = false): Writer {
    const parts = { context: this.engine.context, noun: this.plan.resource.noun };
    return new Writer(accepted, reader, isCreation, {
      ...parts,
      create: (move) => this.create(move),
    });
  }

  /** The requests that made the own items among these records, for a scenario that needs as many. */
  listCreations(records: readonly JsonObject[]): Pick<Exchange, "sent">[] {
    const { effects, context } = this.engine;
    return [...effects.items.values()]
      .filter(
        (item) => item.resource.id === this.plan.resource.id && findMember(records, item, context),
      )
      .slice(-MOST_COSTLY_ITEMS)
      .map(({ sources }) => ({ sent: sources[0] }));
  }

  readonly send = async (move: BenchMove): Promise<Played | undefined> => {
    const played = await this.player.play(move);
    if (played === undefined) {
      return undefined;
    }
    const exchange = { ...played.exchange, after: move.after, variation: move.variation };
    this.log.record(exchange, move.isWrong);
    return { ...played, exchange };
  };

  /** Gives the request that the removal sent last. */
  async remove({ item }: Sample): Promise<Played["exchange"] | undefined> {
    const attempt = await this.engine.remover.remove(item.id);
    const exchange = attempt && toProbeExchange(attempt, this.engine.context);
    if (exchange !== undefined) {
      this.log.record(exchange);
    }
    return exchange;
  }

  /** Removes the items that a check has no more use for, before others see them in a list. */
  async discard(...samples: readonly (Sample | undefined)[]): Promise<void> {
    const items = samples.flatMap((sample) => sample?.item ?? []);
    for (const sample of samples) {
      Object.assign(sample ?? {}, { isTainted: true });
    }
    await releaseProbed(items, this.engine);
    for (const item of items) {
      this.player.lease.delete(item);
    }
  }

  async close(): Promise<void> {
    await releaseProbed(this.player.lease, this.engine);
  }

  private isUsable({ item, isTainted }: Sample): boolean {
    return !isTainted && isOwnItem(item, this.engine.context);
  }

  private async create(move: Omit<BenchMove, "steps">): Promise<Omit<Write, "values"> | undefined> {
    // The last two are kept for the checks that need no more than a plain item.
    const most = (this.isCostly ? MOST_COSTLY_ITEMS : MOST_ITEMS) - (move.isPlain ? 0 : 2);
    const { removed, parents } = this.plan;
    const mayStay = !this.engine.remover.isReliable(removed, this.made < 2);
    const played = this.made < most && !mayStay && (await this.send({ ...move, steps: parents }));
    if (!played) {
      return undefined;
    }
    // A creation that takes seconds counts once for each of them.
    this.made += Math.max(
      Number(played.isAccepted),
      Math.floor((played.exchange.durationMs ?? 0) / 1000),
    );
    const [item] = played.attempt.items;
    const step = item && this.player.lease.has(item) ? this.toStep(item) : undefined;
    const sample = step && item && new Sample(item, [...parents, step], played.exchange, this.send);
    if (sample !== undefined) {
      sample.isTainted = move.isWrong === true;
      this.samples.push(sample);
    }
    return { ...played, sample };
  }

  private toStep(item: Item): BoundStep | undefined {
    const { context } = this.engine;
    const { resource, step, recipe } = this.plan;
    const address = context.holdings.get(item.id)?.address;
    // The read may be at a second path to the item, such as one by its name.
    const keys =
      address?.resource === resource.id
        ? toSteps(address, context).at(-1)
        : step && listKeyChoices(step, item, recipe.fields, context.literalShapes)[0];
    return keys && { resource, values: keys.values, standing: "own", item };
  }
}
