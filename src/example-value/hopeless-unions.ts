import type { MergedSchema } from "../schema/merge.ts";
import type { Schema } from "../spec/schema.ts";

/**
 * With fewer unions on one value, the combinations of their branches are few enough for the
 * ordinary step limit.
 */
const MANY_UNIONS = 8;
const MOST_FAILURES = 100;

/**
 * Gives up on a schema that stacks so many unions that their combinations have no end, once many
 * have failed.
 */
export class HopelessUnions {
  private readonly failures = new WeakMap<Schema, number>();

  has(view: MergedSchema): boolean {
    const top = findOutermostUnion(view);
    return top !== undefined && (this.failures.get(top) ?? 0) >= MOST_FAILURES;
  }

  noteFailure(view: MergedSchema): void {
    const top = findOutermostUnion(view);
    if (top) {
      this.failures.set(top, (this.failures.get(top) ?? 0) + 1);
    }
  }
}

function findOutermostUnion({ $members }: MergedSchema): Schema | undefined {
  if ($members.length < MANY_UNIONS) {
    return undefined;
  }
  const unions = $members.filter((member) => member.oneOf ?? member.anyOf);
  return unions.length < MANY_UNIONS ? undefined : unions[0];
}
