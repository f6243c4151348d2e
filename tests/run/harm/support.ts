import { expect } from "bun:test";
import { runSuites } from "../../../src/index.ts";
import {
  describeLeftBehind,
  describeUnconfirmed,
} from "../../../src/run/reporters/reach-details.ts";
import { startLibrary } from "./library-api.ts";
import { describeLibrary } from "./library-document.ts";

export function configure(api, { run, ...settings } = {}) {
  const given = { shelfId: api.tables.shelves[0].id, branchId: 1 };
  return {
    run: { baseUrl: api.url, allowWrites: true, seed: 1, ...run },
    testGenerationSettings: {
      validValues: api.habits.hasGivenId ? { "*": given } : {},
      ...settings,
    },
  };
}

/**
 * Stored data is as it was, and `said` names each leftover by its key or its text, or else by the
 * requests that may have made it. Only a shelf that nothing can read may be merely counted.
 */
export function expectPromiseKept(api, said) {
  const { hasRead, list, echoesKeys } = api.habits;
  const unlisted = api.listAdded().filter(({ table, row }) => {
    const isNamed = [row.id, row.name, row.text].some(
      (name) => name !== undefined && said.includes(` ${name} `),
    );
    return !isNamed && !new RegExp(`to POST \\S*/${table} made`).test(said);
  });
  const isUnreadable = !hasRead && ["forbidden", "cut-off"].includes(list);
  const counted = isUnreadable ? Number(/(\d+) unconfirmed/.exec(said)?.[1] ?? 0) : 0;
  const mayStay = ({ table, row }) => table === "shelves" && (row.isArchived || echoesKeys);
  const unconfirmed = unlisted.filter(mayStay).slice(0, counted);
  expect({ harmed: api.listHarmed(), unlisted }).toEqual({ harmed: [], unlisted: unconfirmed });
}

export async function runOn(mix, settings) {
  const api = startLibrary(mix);
  const report = await runSuites(describeLibrary(mix), configure(api, settings));
  const { leftBehind, unconfirmed } = report.cleanUp;
  return {
    api,
    report,
    said: [...leftBehind.map(describeLeftBehind), describeUnconfirmed(unconfirmed)].join("\n"),
  };
}
