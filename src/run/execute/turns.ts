import type { RunSettings } from "../../config/run-settings.ts";
import type { Operation } from "../../spec/document.ts";

/** After so many quick answers in a row, one more request may be under way. */
const QUICK_ANSWERS_FOR_A_RAISE = 10;

/** After so many writes without a clash, one more write may be under way. */
const WRITES_FOR_A_RAISE = 400;

/** Once so many operations have given large answers, any other may too, and no more go at once. */
const MOST_WITH_LARGE_ANSWERS = 3;

/** A busy machine alone makes a quick answer take up to this long. */
const SHORTEST_LABOUR_MS = 500;

export interface TurnRequest {
  readonly operation: Operation;
  readonly isWrite: boolean;
  /** It waits until no other request is under way, and holds up all that follow. */
  readonly isAlone?: boolean;
}

interface Waiter extends TurnRequest {
  readonly admit: () => void;
}

/** Lets requests through in order, and fewer at once while the server is slow under them. */
export class Turns {
  private readonly waiting: Waiter[] = [];
  private readonly underWay = new Set<Waiter>();
  /** Two requests for one of these at once could take each other past the time limit. */
  private readonly slowOperations = new Set<Operation>();
  private readonly largeOperations = new Set<Operation>();
  private readonly laborious = new Set<Operation>();
  private limit: number;
  private writeLimit: number;
  private quickAnswers = 0;
  private writesSinceClash = 0;

  constructor(
    private most: number,
    private readonly slowMs: number,
  ) {
    this.limit = most;
    this.writeLimit = most;
  }

  async use<T>(work: () => Promise<T>, request: TurnRequest): Promise<T> {
    const waiter = { ...request, admit: (): void => {} };
    await new Promise<void>((resolve) => {
      waiter.admit = resolve;
      this.waiting.push(waiter);
      this.admitWaiting();
    });
    try {
      return await work();
    } finally {
      this.underWay.delete(waiter);
      if (waiter.isWrite && ++this.writesSinceClash % WRITES_FOR_A_RAISE === 0) {
        this.writeLimit = Math.min(this.most, this.writeLimit + 1);
      }
      this.admitWaiting();
    }
  }

  /** A large answer counts as a slow one, since several at once take much memory. */
  noteAnswer(operation: Operation, durationMs: number, isLarge: boolean): void {
    if (isLarge && this.largeOperations.add(operation).size >= MOST_WITH_LARGE_ANSWERS) {
      this.most = Math.min(this.most, MOST_WITH_LARGE_ANSWERS);
    }
    if (durationMs > this.slowMs || isLarge) {
      this.slowOperations.add(operation);
      this.limit = Math.ceil(Math.min(this.limit, this.underWay.size) / 2);
      this.quickAnswers = 0;
    } else if (++this.quickAnswers % QUICK_ANSWERS_FOR_A_RAISE === 0) {
      this.limit = Math.min(this.most, this.limit + 1);
    }
  }

  /** Only for a request that got its answer. */
  noteDuration(operation: Operation, durationMs: number): void {
    if (durationMs > Math.max(this.slowMs / 2, SHORTEST_LABOUR_MS)) {
      this.laborious.add(operation);
    }
  }

  /** Whether an operation takes so long anyway that a little load would take it past the time limit. */
  isLaborious(operation: Operation): boolean {
    return this.laborious.has(operation);
  }

  /** A request has failed only for meeting a write, as on a database with one lock. */
  noteClash(): void {
    this.writeLimit = Math.ceil(this.writeLimit / 2);
    this.writesSinceClash = 0;
  }

  private admitWaiting(): void {
    for (let next = this.findNext(); next && this.hasRoomFor(next); next = this.findNext()) {
      this.waiting.splice(this.waiting.indexOf(next), 1);
      this.underWay.add(next);
      next.admit();
    }
  }

  private findNext(): Waiter | undefined {
    const underWay = [...this.underWay];
    const hasRoomForWrite = underWay.filter(({ isWrite }) => isWrite).length < this.writeLimit;
    return this.waiting.find(
      ({ operation, isWrite, isAlone }) =>
        (hasRoomForWrite || !isWrite || isAlone) &&
        !(
          this.slowOperations.has(operation) &&
          underWay.some((other) => other.operation === operation)
        ),
    );
  }

  private hasRoomFor({ isAlone }: Waiter): boolean {
    const [first] = this.underWay;
    return !first?.isAlone && this.underWay.size < (isAlone ? 1 : this.limit);
  }
}

/** An answer that takes longer is slow. */
export const findSlowMs = ({ timeout }: RunSettings): number => (timeout * 1000) / 3;
