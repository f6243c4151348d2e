import { setTimeout as sleep } from "node:timers/promises";
import type { Operation } from "../../../spec/document.ts";
import type { Exchange } from "../../checks/exchange.ts";
import type { BoundStep, Item } from "../../execute/prepared-request.ts";
import type { Move, Played } from "../player.ts";
import { Snapshot } from "./snapshot.ts";

/** In seconds. A cache or a replica may lag a little behind a write, and an index longer. */
const READ_PAUSES = [0.2, 0.8];
export const INDEX_PAUSES = [0.2, 0.8, 1, 2];

export interface BenchMove extends Move {
  /** It breaks the document on purpose, or is about an item that may hold such a value. */
  readonly isWrong?: boolean;
  /** The writes that its answer depends on. */
  readonly after?: readonly Exchange[];
  /** Set where it repeats a request that has crashed the server, to make that a finding. */
  readonly variation?: Exchange["variation"];
}

export type Send = (move: BenchMove) => Promise<Played | undefined>;

/** An item that the run has made for the checks of behaviour. */
export class Sample {
  /** The accepted writes to it, first its creation. */
  readonly writes: Exchange[];
  /** Whether it may hold a value that breaks the document. */
  isTainted = false;

  constructor(
    readonly item: Item,
    /** Its parents, and then itself. */
    readonly steps: readonly BoundStep[],
    readonly creation: Exchange,
    private readonly send: Send,
  ) {
    this.writes = [creation];
  }

  get key(): string {
    return String(this.steps.at(-1)?.values.at(-1));
  }

  /** Sends a request about it. */
  async ask(move: Omit<BenchMove, "steps"> & Partial<BenchMove>): Promise<Played | undefined> {
    const { steps, isTainted: isWrong, writes } = this;
    const played = await this.send({ steps, isWrong, after: writes.slice(1).slice(-1), ...move });
    if (played?.isAccepted && played.attempt.write !== undefined) {
      this.writes.push(played.exchange);
      this.isTainted ||= move.isWrong === true;
    }
    return played;
  }

  /** Nothing where the read is refused. */
  async read(reader: Operation | undefined): Promise<Snapshot | undefined> {
    const played = reader && (await this.ask({ operation: reader, name: "Read an own item" }));
    return played?.isAccepted && !played.exchange.response?.truncated
      ? new Snapshot(played.exchange, this.item.resource.noun)
      : undefined;
  }
}

/** Looks again while what it sees is wrong. Gives the last sight, if it never stops being so. */
export async function whileWrong<T>(
  look: () => Promise<T | undefined>,
  isWrong: (sight: T) => boolean,
  pauses: readonly number[] = READ_PAUSES,
): Promise<T | undefined> {
  let sight = await look();
  for (const seconds of pauses) {
    if (sight === undefined || !isWrong(sight)) {
      return undefined;
    }
    await sleep(seconds * 1000);
    sight = await look();
  }
  return sight !== undefined && isWrong(sight) ? sight : undefined;
}

/** The exchange as a step that a scenario sends only after these pauses. */
export function delayed(exchange: Exchange, pauses: readonly number[] = READ_PAUSES): Exchange {
  const waitSeconds = Math.ceil(pauses.reduce((sum, seconds) => sum + seconds, 0));
  return { ...exchange, sent: exchange.sent && { ...exchange.sent, waitSeconds } };
}
