/** After so many quick answers in a row, one more request may be under way. */
const QUICK_ANSWERS_FOR_A_RAISE = 10;

/** Lets requests through in order, and fewer at once while the server is slow under them. */
export class Turns {
  private readonly waiting: { readonly isAlone: boolean; readonly admit: () => void }[] = [];
  private underWay = 0;
  private isOneAlone = false;
  private limit: number;
  private quickAnswers = 0;

  constructor(
    private readonly most: number,
    private readonly slowMs: number,
  ) {
    this.limit = most;
  }

  /**
   * With `isAlone`, the work waits until no other is under way, and holds up all that comes after
   * it.
   */
  async use<T>(work: () => Promise<T>, isAlone = false): Promise<T> {
    await new Promise<void>((admit) => {
      this.waiting.push({ isAlone, admit });
      this.admitWaiting();
    });
    try {
      return await work();
    } finally {
      this.underWay--;
      this.isOneAlone = false;
      this.admitWaiting();
    }
  }

  /** A large answer counts as a slow one, since several at once take much memory. */
  noteAnswer(durationMs: number, isLarge: boolean): void {
    if (durationMs > this.slowMs || isLarge) {
      this.limit = Math.ceil(Math.min(this.limit, this.underWay) / 2);
      this.quickAnswers = 0;
    } else if (++this.quickAnswers % QUICK_ANSWERS_FOR_A_RAISE === 0) {
      this.limit = Math.min(this.most, this.limit + 1);
    }
  }

  private admitWaiting(): void {
    for (
      let next = this.waiting[0];
      next && this.hasRoomFor(next.isAlone);
      next = this.waiting[0]
    ) {
      this.waiting.shift();
      this.underWay++;
      this.isOneAlone = next.isAlone;
      next.admit();
    }
  }

  private hasRoomFor(isAlone: boolean): boolean {
    return !this.isOneAlone && this.underWay < (isAlone ? 1 : this.limit);
  }
}
