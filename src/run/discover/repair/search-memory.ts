import type { Operation } from "../../../spec/document.ts";
import type { Attempt } from "../../execute/prepared-request.ts";
import type { BroadRepair } from "./with-bindings.ts";

/** What a search has tried, so that a later one with more knowledge goes on from there. */
export interface SearchMemory {
  readonly sources: Map<string, Set<string>>;
  readonly repairs: Set<BroadRepair>;
  readonly preparations: Set<Operation>;
  /** The names of the inputs that were given other values. */
  readonly changed: Set<string>;
  furthest?: Attempt;
  sent: number;
  hasEnded?: boolean;
  /** Goes up whenever a new search is worth making. */
  turn: number;
}

export function createSearchMemory(): SearchMemory {
  return {
    sources: new Map(),
    repairs: new Set(),
    preparations: new Set(),
    changed: new Set(),
    sent: 0,
    turn: 0,
  };
}
