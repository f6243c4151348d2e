/** Counts the cases of each rule, to tell when the case budget has no room for more of them. */
export class RuleShares {
  private readonly counts = new Map<string, number>();
  private total = 0;

  constructor(private readonly budget: number) {}

  get isOverBudget(): boolean {
    return this.total > this.budget;
  }

  count(rule: string): void {
    this.counts.set(rule, (this.counts.get(rule) ?? 0) + 1);
    this.total++;
  }

  /**
   * The rules take turns, so a rule's next case is too late if the turns before it already fill the
   * budget.
   */
  isSpent(rule: string): boolean {
    if (!this.isOverBudget) {
      return false;
    }
    const turns = this.counts.get(rule) ?? 0;
    let earlierCases = 0;
    for (const count of this.counts.values()) {
      earlierCases += Math.min(count, turns);
    }
    return earlierCases > this.budget;
  }
}
