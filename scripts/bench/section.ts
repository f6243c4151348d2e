import { percent, times } from "./markdown.ts";
import type { Workspace } from "./workspace.ts";

export interface Target {
  readonly work: string;
  readonly target: string;
  readonly measured: string;
  /** Undefined where the measurement cannot tell. */
  readonly isMet: boolean | undefined;
}

interface SectionResult {
  readonly markdown: string;
  readonly targets: readonly Target[];
}

export interface Section {
  /** What `--only` calls it. */
  readonly id: string;
  readonly title: string;
  measure(workspace: Workspace): Promise<SectionResult>;
}

export function atMost(limit: number, yardstick: string, work: string, ratio: number): Target {
  return {
    work,
    target: `at most ${limit}× ${yardstick}`,
    measured: times(ratio),
    isMet: ratio <= limit,
  };
}

export function atLeastPercent(limit: number, what: string, work: string, share: number): Target {
  return {
    work,
    target: `at least ${limit}% ${what}`,
    measured: percent(share),
    isMet: share * 100 >= limit,
  };
}

/**
 * A peer that was stopped at the cap gives only a lower bound, which can meet the target but not
 * miss it.
 */
export function fasterThanPeer(
  limit: number,
  peer: string,
  work: string,
  ratio: number,
  isCapped: boolean,
): Target {
  return {
    work,
    target: `at least ${limit}× as fast as ${peer}`,
    measured: isCapped ? `over ${times(ratio)}` : times(ratio),
    isMet: ratio < limit && isCapped ? undefined : ratio >= limit,
  };
}
