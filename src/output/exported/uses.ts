import { listSlots } from "./marks.ts";
import type { ExportedTest, ItemKind, OpenRequest, PlannedTest, SharedFunction } from "./model.ts";

/** Lists the functions that a test calls, and those that they call. */
export function listCalledFunctions({
  needs,
  cleanUp,
}: Pick<PlannedTest, "needs" | "cleanUp">): SharedFunction[] {
  const called = new Set<SharedFunction>(cleanUp ? [...needs, cleanUp] : needs);
  for (const named of called) {
    for (const needed of named.needs) {
      called.add(needed);
    }
    if (named.kind !== "clean-up" && named.cleanUp) {
      called.add(named.cleanUp);
    }
  }
  return [...called];
}

export function listKindRequests(kind: ItemKind | undefined): OpenRequest[] {
  return [kind?.listing, kind?.read, kind?.remove].filter((request) => request !== undefined);
}

export function listRequests(named: SharedFunction): OpenRequest[] {
  const own = named.kind !== "clean-up" && named.request ? [named.request] : [];
  return [...own, ...listKindRequests(named.item)];
}

/** Lists the environment variables that a test reads, in its request and in its set-up. */
export function listVariables(test: ExportedTest): string[] {
  const control = test.control ? [test.control] : [];
  return listCredentials([
    test.request,
    ...control,
    ...listCalledFunctions(test).flatMap(listRequests),
  ]);
}

/**
 * Lists the credentials that are read only once an item is there. A test checks them first, so that
 * it makes nothing without them.
 */
export function listRemovalCredentials(kind: ItemKind): string[] {
  const readEarlier = listCredentials(kind.listing ? [kind.listing] : []);
  return listCredentials(listKindRequests(kind)).filter((name) => !readEarlier.includes(name));
}

export function listCredentials(requests: readonly OpenRequest[]): string[] {
  const slots = requests.flatMap(listSlots);
  return [...new Set(slots.flatMap((slot) => (slot.kind === "credential" ? [slot.variable] : [])))];
}

export function drawsFreshValues(requests: readonly OpenRequest[]): boolean {
  return requests.flatMap(listSlots).some(({ kind }) => kind === "fresh");
}
