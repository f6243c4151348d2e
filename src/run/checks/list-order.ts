import { describeRoute } from "../../model/test-case.ts";
import { readField } from "../../resources/records.ts";
import type { Bench } from "../probes/bench/bench.ts";
import type { Listing } from "../probes/bench/lister.ts";
import type { Sample } from "../probes/bench/sample.ts";
import type { ListedItems } from "./behaviour/listed-items.ts";
import { listOwnItems, showMembers } from "./behaviour/listed-items.ts";
import type { SortKey } from "./behaviour/sort-keys.ts";
import { compareForOrder, findSortInput, listSortKeys, saysMinus } from "./behaviour/sort-keys.ts";
import { nameField, nameInput, placeAt, quote } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";

const MOST_KEYS = 12;

/** The own items in the order of one answer. */
interface Order {
  readonly listing: Listing;
  readonly samples: readonly Sample[];
  readonly values: readonly unknown[];
  /** Whether some value is above the one before it, and whether one is below. */
  readonly rises: boolean;
  readonly falls: boolean;
}

/** Finds a list that does not keep the order that it is asked for. */
export class ListOrderCheck implements Check {
  readonly id = "list-order";
  readonly category = "behaviour";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    for (const items of await bench.share(listOwnItems)) {
      if (findSortInput(items.lister.inputs) !== undefined) {
        bench.log.count("list", items.lister.operation.name, false);
        yield* judgeKeys(items, bench);
      }
    }
  }
}

/** The orders that the own items can tell apart, the declared ones first. */
function listKeys({ lister, listing, samples }: ListedItems): SortKey[] {
  const records = samples
    .map((sample) => listing && lister.find(listing, sample))
    .filter((one) => one !== undefined);
  const differs = ({ pointer }: SortKey): boolean =>
    records.some((one) => compareForOrder(readField(one, pointer), readField(records[0], pointer)));
  return listSortKeys(lister.inputs, records)
    .filter(differs)
    .sort((a, b) => Number(b.isDeclared) - Number(a.isDeclared))
    .slice(0, MOST_KEYS);
}

async function* judgeKeys(items: ListedItems, { log }: Bench): AsyncIterable<ProbeObservation> {
  const working = new Set<string>();
  for (const key of listKeys(items)) {
    const order = await readOrder(key, items);
    if (order === undefined) {
      continue;
    }
    const isKnown = isUnderstood(key, working);
    if (!isWrong(order, key) && !isUsual(order, items)) {
      working.add(key.pointer);
    }
    log.count("list", items.lister.operation.name, isKnown || working.has(key.pointer));
    const again = isKnown && isWrong(order, key) ? await readOrder(key, items) : undefined;
    if (again && isWrong(again, key)) {
      yield describe(key, again, items);
    }
  }
}

/** A field that the server has just sorted by is one that it knows. */
function isUnderstood(
  { isDeclared, pointer, values, input }: SortKey,
  working: ReadonlySet<string>,
): boolean {
  return isDeclared || (working.has(pointer) && (values.length > 1 || saysMinus(input)));
}

async function readOrder(
  { values: settings, pointer }: SortKey,
  { lister, samples: all }: ListedItems,
): Promise<Order | undefined> {
  const listing = await lister.read(settings);
  const shown = all.flatMap((sample) => {
    const record = listing && lister.find(listing, sample);
    return record
      ? [
          {
            sample,
            value: readField(record, pointer),
            place: listing?.records.indexOf(record) ?? 0,
          },
        ]
      : [];
  });
  const sorted = shown.sort((a, b) => a.place - b.place);
  const values = sorted.map(({ value }) => value);
  const steps = values.slice(1).map((value, index) => compareForOrder(value, values[index]));
  const samples = sorted.map(({ sample }) => sample);
  return listing && samples.length > 1
    ? { listing, samples, values, rises: steps.includes(1), falls: steps.includes(-1) }
    : undefined;
}

function isWrong({ rises, falls }: Order, { direction }: SortKey): boolean {
  return (rises && falls) || (direction === 1 && falls) || (direction === -1 && rises);
}

/** Whether it is the order of their making, or its reverse, as that of a list which is not sorted. */
function isUsual({ samples }: Order, items: ListedItems): boolean {
  return samples.length < 3 || samples[1] === items.samples[1];
}

function describe(
  key: SortKey,
  { listing, samples, values }: Order,
  items: ListedItems,
): ProbeObservation {
  const { operation } = items.lister;
  const asked = key.values.map(({ input, value }) => `${nameInput(input)} = ${quote(value)}`);
  return {
    title: `${describeRoute(operation)} does not keep the order that it is asked for`,
    ...placeAt(key.input, operation),
    detail: `With ${asked.join(" and ")}, it lists ${nameField(key.pointer)} in the order ${values.map(quote).join(", ")}.`,
    ...showMembers(listing, { shows: samples, isOrdered: true }, items),
  };
}
