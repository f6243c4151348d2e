import { UsageError } from "../model/errors.ts";

/**
 * A flag as the help shows it, such as `--output-dir <folder>`. One without `<…>` takes no value.
 */
export type FlagDefinition = readonly [spelling: string, description: string];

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

  /**
   * Like `all`, but `undefined` where the flag is not given, so that the list in the config file is
   * not replaced.
   */
  list(name: string): readonly string[] | undefined {
    return this.values.get(name);
  }

  /** The values of a flag that takes `Name: value`. */
  headers(name: string): Record<string, string> {
    return Object.fromEntries(this.all(name).map((header) => splitHeader(header, name)));
  }

  /** The value of a flag. Where it is given twice, the last one wins. */
  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  /** Whether a flag without a value is on. */
  has(name: string): boolean {
    return this.text(name)?.toLowerCase() === "true";
  }
}

function splitHeader(header: string, flag: string): [string, string] {
  const [, name, value = ""] = /^([^:\s]+):\s*(.*)$/s.exec(header) ?? [];
  if (name === undefined) {
    throw new UsageError(`--${flag} takes a header such as "Authorization: Bearer …".`);
  }
  return [name, value];
}
