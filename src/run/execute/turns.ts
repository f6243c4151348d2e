import type { Operation } from "../../spec/document.ts";

/** After so many quick answers in a row, one more request may be under way. */
const QUICK_ANSWERS_FOR_A_RAISE = 10;

interface Waiter {
  readonly isAlone: boolean;
  readonly operation: Operation;
  readonly admit: () => void;
}

/** Lets requests through in order, and fewer at once while the server is slow under them. */
export class Turns {
  private readonly waiting: Waiter[] = [];
  private readonly underWay = new Set<Waiter>();
  /** Two requests for one of these at once could take each other past the time limit. */
  private readonly slowOperations = new Set<Operation>();
  private limit: number;
  private quickAnswers = 0;

  constructor(
    private readonly most: number,
    private readonly slowMs: number,
  ) {
    this.limit = most;
  }

  /** With `isAlone`, the work waits until no other is under way, and holds up all that follows. */
  async use<T>(work: () => Promise<T>, operation: Operation, isAlone = false): Promise<T> {
    const { promise, resolve: admit } = Promise.withResolvers<void>();
    const waiter = { isAlone, operation, admit };
    this.waiting.push(waiter);
    this.admitWaiting();
    await promise;
    try {
      return await work();
    } finally {
      this.underWay.delete(waiter);
      this.admitWaiting();
    }
  }

  /** A large answer counts as a slow one, since several at once take much memory. */
  noteAnswer(operation: Operation, durationMs: number, isLarge: boolean): void {
    if (durationMs > this.slowMs || isLarge) {
      this.slowOperations.add(operation);
      this.limit = Math.ceil(Math.min(this.limit, this.underWay.size) / 2);
      this.quickAnswers = 0;
    } else if (++this.quickAnswers % QUICK_ANSWERS_FOR_A_RAISE === 0) {
      this.limit = Math.min(this.most, this.limit + 1);
    }
  }

  private admitWaiting(): void {
    for (let next = this.findNext(); next && this.hasRoomFor(next); next = this.findNext()) {
      this.waiting.splice(this.waiting.indexOf(next), 1);
      this.underWay.add(next);
      next.admit();
    }
  }

  private findNext(): Waiter | undefined {
    return this.waiting.find(
      ({ operation }) =>
        !this.slowOperations.has(operation) ||
        [...this.underWay].every((other) => other.operation !== operation),
    );
  }

  private hasRoomFor({ isAlone }: Waiter): boolean {
    const [first] = this.underWay;
    return !first?.isAlone && this.underWay.size < (isAlone ? 1 : this.limit);
  }
}
