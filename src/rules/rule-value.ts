/**
 * A wrong value that a rule offers. Values with one description are alternatives, best first, and
 * make one case.
 */
export class RuleValue {
  /** The parts of the description, outermost first. */
  readonly description: readonly string[];

  constructor(
    description: string | readonly string[],
    readonly value: unknown,
  ) {
    this.description = typeof description === "string" ? [description] : description;
  }

  /** The description as it stands in the case's name. */
  buildDescription(): string {
    return this.description.join("");
  }

  /** The same fault as seen from a value that holds this one. */
  grow(prefix: string, newValue: unknown): RuleValue {
    return new RuleValue([prefix, ...this.description], newValue);
  }
}
