import type { MergedSchema } from "../schema/merge.ts";
import type { Schema } from "../spec/schema.ts";

export const BEYOND_BUDGET =
  "The operation outgrew maxTestCasesPerOperation before the search came to it.";

/** A schema at which all values for these keywords were refused. */
export interface RefusedRule {
  readonly view: MergedSchema;
  readonly keywords: readonly string[];
  readonly reason: string;
}

/** A schema that the search did not go into. */
export interface Stop {
  readonly schema: Schema;
  readonly reason: string;
}

/** Where a search went, and where it found nothing. It holds nothing of the operation. */
export class SearchLog {
  readonly visited: MergedSchema[] = [];
  readonly refusals: RefusedRule[] = [];
  readonly stops: Stop[] = [];
  /** Whether the budget has left anything out. */
  isCutByBudget = false;
  /** Whether it has even ended the walk. */
  hasEndedEarly = false;

  visit(view: MergedSchema): void {
    this.visited.push(view);
  }

  refuse(view: MergedSchema, keywords: readonly string[], reason: string): void {
    this.refusals.push({ view, keywords, reason });
  }

  skipForBudget(view: MergedSchema, keywords: readonly string[]): void {
    this.isCutByBudget = true;
    this.refuse(view, keywords, BEYOND_BUDGET);
  }

  endForBudget(): void {
    this.isCutByBudget = true;
    this.hasEndedEarly = true;
  }

  stop(schema: Schema, reason: string): void {
    this.stops.push({ schema, reason });
  }
}
