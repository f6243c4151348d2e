import type { JsonObject } from "../../../data/values.ts";
import { readField } from "../../../resources/records.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import type { Lister, Listing } from "../../probes/bench/lister.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import { delayed, INDEX_PAUSES, whileWrong } from "../../probes/bench/sample.ts";
import { makeTrio } from "../../probes/bench/trio.ts";
import type { ProbeObservation } from "../check.ts";
import type { Exchange } from "../exchange.ts";

/** A list, and the own items that it shows when it is not narrowed. */
export interface ListedItems {
  readonly lister: Lister;
  readonly listing: Listing | undefined;
  readonly samples: readonly Sample[];
  /** Whether it took some time to show them. */
  readonly isLate: boolean;
}

/** Makes the items for the checks of lists, and waits for each list to show them. */
export async function listOwnItems(bench: Bench): Promise<ListedItems[]> {
  const subject = await bench.findSubject();
  const listers = (subject ? bench.listListers(subject) : []).filter(
    ({ inputs }) => inputs.length > 0,
  );
  const trio = listers.length > 0 ? (await bench.share(makeTrio)).map(({ sample }) => sample) : [];
  const results: ListedItems[] = [];
  for (const lister of listers) {
    const reads: (Listing | undefined)[] = [];
    const isShown = (sample: Sample): boolean =>
      lister.find(reads.at(-1) ?? { records: [] }, sample) !== undefined;
    // Only the resource's own list is bound to show them at all.
    const pauses = lister === listers[0] ? INDEX_PAUSES : [];
    await whileWrong(
      async () => reads[reads.push(await lister.read()) - 1],
      ({ hasEnded }) => hasEnded && !trio.some((one, i) => i >= trio.length - 2 && isShown(one)),
      pauses,
    );
    await whileWrong(
      async () => (trio.every(isShown) ? undefined : reads[reads.push(await lister.read()) - 1]),
      () => reads.length > 2 && trio.some(isShown) && !trio.every(isShown),
      [0.2, 0.8],
    );
    results.push({
      lister,
      listing: reads.at(-1),
      samples: trio.filter(isShown),
      isLate: reads.length > 2,
    });
  }
  return results;
}

/** The name that the records have for a field, at their top or among their `attributes`. */
export function findFieldName(
  records: readonly JsonObject[],
  names: readonly string[],
): string | undefined {
  const pointers = names
    .filter((name) => normaliseName(name) !== "")
    .flatMap((name) => [`/${name}`, `/attributes/${name}`]);
  return pointers.find((pointer) =>
    records.some((record) => readField(record, pointer) !== undefined),
  );
}

/** The parts of an observation that show a list with these own items in it, or without them. */
export function showMembers(
  { pages }: Listing,
  members: { shows?: readonly Sample[]; lacks?: readonly Sample[]; isOrdered?: boolean },
  { samples, isLate }: Pick<ListedItems, "samples" | "isLate">,
): Pick<ProbeObservation, "exchange" | "setUp" | "after" | "symptom"> {
  const { shows = [], lacks = [], isOrdered } = members;
  const [first, ...rest] = pages.map(({ exchange }) => exchange) as [Exchange, ...Exchange[]];
  const reads = [isLate || lacks.length > 0 ? delayed(first, INDEX_PAUSES) : first, ...rest];
  return {
    exchange: reads.at(-1) ?? first,
    setUp: samples.flatMap(({ writes }) => writes),
    after: reads.slice(0, -1),
    symptom: (idOf) => {
      const identify = (some: readonly Sample[]) => some.map(({ creation }) => idOf(creation));
      return {
        kind: "listed",
        from: idOf(first),
        shows: identify(shows),
        lacks: identify(lacks),
        isOrdered,
      };
    },
  };
}
