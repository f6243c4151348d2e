import { getOrPut, sortedBy } from "../../data/collections.ts";
import type { JudgedCount } from "./findings-report.ts";

/** Counts what each check has met, and what it could judge, so that silence is not taken for a pass. */
export class Tally {
  private readonly counts = new Map<
    string,
    { check: string; unit: string; subjects: Map<string, boolean> }
  >();

  count(check: string, unit: string, subject: string, isJudged: boolean): void {
    const { subjects } = getOrPut(this.counts, `${check} ${unit}`, () => ({
      check,
      unit,
      subjects: new Map(),
    }));
    subjects.set(subject, isJudged || subjects.get(subject) === true);
  }

  list(): JudgedCount[] {
    return sortedBy(this.counts, ([key]) => key).map(([, { check, unit, subjects }]) => ({
      check,
      unit,
      judged: [...subjects.values()].filter(Boolean).length,
      total: subjects.size,
    }));
  }
}
