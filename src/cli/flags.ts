/** The words of a command line. Flags are named without their dashes. */
export class Flags {
  readonly positionals: string[] = [];
  private readonly values = new Map<string, string[]>();

  add(name: string, value: string): void {
    this.values.set(name, [...this.all(name), value]);
  }

  all(name: string): readonly string[] {
    return this.values.get(name) ?? [];
  }

  /** The last one wins. */
  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  has(name: string): boolean {
    return this.text(name)?.toLowerCase() === "true";
  }
}
