import type { JsonObject } from "../../data/values.ts";
import { asList, sameValue } from "../../data/values.ts";
import { describeRoute } from "../../model/test-case.ts";
import { findPaging } from "../../resources/paging.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../resources/plain-schema.ts";
import { isScalar, readField } from "../../resources/records.ts";
import { convertForSchema } from "../../resources/requests/field-values.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import type { Bench } from "../probes/bench/bench.ts";
import { isProvedValid } from "../probes/bench/field-values.ts";
import type { Listing } from "../probes/bench/lister.ts";
import type { Sample } from "../probes/bench/sample.ts";
import { INDEX_PAUSES, whileWrong } from "../probes/bench/sample.ts";
import { findPointer } from "../probes/bench/shown-value.ts";
import { Snapshot } from "../probes/bench/snapshot.ts";
import type { Setting } from "../probes/player.ts";
import type { Reading } from "./behaviour/filters.ts";
import { belongs, listQuestions, listReadings } from "./behaviour/filters.ts";
import type { ListedItems } from "./behaviour/listed-items.ts";
import { findFieldName, listOwnItems, showMembers } from "./behaviour/listed-items.ts";
import { spreadValues } from "./behaviour/spread-values.ts";
import { nameField, nameInput, placeAt, quote } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";

const MOST_FILTERS = 12;
/** Like no fresh value, however loosely a server compares. */
const UNLIKE_ANY = "qzvkwjyhb";

/** An input whose meaning is plain, and the own items as the list shows them without it. */
interface Filter {
  readonly input: Input;
  readonly reading: Reading;
  readonly pointer: string;
  readonly items: ListedItems;
  readonly stored: ReadonlyMap<Sample, unknown>;
}

/** Finds a filter that lets a wrong item through, or drops a right one. */
export class ListFilterCheck implements Check {
  readonly id = "list-filter";
  readonly category = "behaviour";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    for (const items of await bench.share(listOwnItems)) {
      const { inputs, operation } = items.lister;
      // Where the items have a `limit` of their own, nothing tells which of the two is meant.
      const paging = findPaging(inputs);
      let judged = 0;
      for (const input of inputs.filter(
        (one) => !Object.values(paging).includes(one) && listReadings(one).length > 0,
      )) {
        const filter = judged < MOST_FILTERS ? await understand(input, items, bench) : undefined;
        const verdict = filter && (await judge(filter, bench));
        judged += Number(verdict !== undefined);
        bench.log.count("filter", `${operation.name} ${input.key}`, verdict !== undefined);
        yield* verdict ?? [];
        await bench.discard(
          ...(filter?.items.samples.filter((one) => !items.samples.includes(one)) ?? []),
        );
      }
    }
  }
}

async function understand(
  input: Input,
  items: ListedItems,
  bench: Bench,
): Promise<Filter | undefined> {
  const { lister, samples, listing } = items;
  const toFilter = (reading: Reading, some: ListedItems): Filter | undefined => {
    const records = some.samples.map((one): [Sample, JsonObject | undefined] => [
      one,
      some.listing && lister.find(some.listing, one),
    ]);
    const pointer = findFieldName(
      records.map(([, record]) => record ?? {}),
      reading.fields,
    );
    const stored = new Map(
      records.map(([sample, record]) => [sample, readField(record, pointer ?? "")]),
    );
    return pointer === undefined ? undefined : { input, reading, pointer, items: some, stored };
  };
  const [reading] = listReadings(input).filter((one) => toFilter(one, items));
  const filter = reading && listing && toFilter(reading, items);
  if (!filter || listQuestions([...filter.stored.values()], filter.reading, input).length > 0) {
    return filter || undefined;
  }
  const other = await spreadValues(
    bench,
    samples,
    filter.reading.fields,
    [...filter.stored.values()][0],
  );
  let wider: Listing | undefined;
  const look = async () => (wider = other && (await lister.read()));
  await whileWrong(
    look,
    (one) => !other || !lister.find(one, other),
    items.isLate ? INDEX_PAUSES : [],
  );
  // A list may leave out the items in some state until it is asked for them.
  const [own] =
    other && wider && !lister.find(wider, other) ? [await other.read(bench.maker.reader)] : [];
  const spread =
    other && toFilter(filter.reading, { ...items, listing: wider, samples: [...samples, other] });
  const hidden =
    other && own && spread
      ? new Map([...spread.stored, [other, readField(own.record, spread.pointer)]])
      : undefined;
  return spread && { ...spread, stored: hidden ?? spread.stored };
}

/** Nothing where the filter could not be judged. */
async function judge(filter: Filter, bench: Bench): Promise<ProbeObservation[] | undefined> {
  const { input, reading, items, stored } = filter;
  let isJudged = false;
  for (const asked of listQuestions([...stored.values()], reading, input)) {
    const setting = toSetting(asked, filter, bench);
    const listing = setting && (await items.lister.read([setting]));
    const answer = setting && listing && { asked, setting, listing };
    const fault =
      answer && ((await findIntruder(filter, answer)) ?? (await findDropped(filter, answer)));
    if (fault) {
      return [fault];
    }
    isJudged ||= answer !== undefined;
  }
  return isJudged ? [] : undefined;
}

/** What a list shows for one value of a filter. */
interface Answer {
  readonly asked: unknown;
  readonly setting: Setting;
  readonly listing: Listing;
}

function listSamples({ stored, reading, input }: Filter, asked: unknown, isDue: boolean): Sample[] {
  return [...stored]
    .filter(([, value]) => belongs(value, asked, reading, input) === isDue)
    .map(([sample]) => sample);
}

async function findIntruder(
  filter: Filter,
  { asked, setting, listing }: Answer,
): Promise<ProbeObservation | undefined> {
  const { lister, isLate, listing: whole } = filter.items;
  const wrong = listSamples(filter, asked, false).find((sample) => lister.find(listing, sample));
  // Where the list hides the flagged items until it is asked, `true` may mean "these too".
  const isHidden = (sample: Sample): boolean => !whole || !lister.find(whole, sample);
  const mayAdd = asked === true && listSamples(filter, asked, true).some(isHidden);
  if (wrong === undefined || mayAdd || (await mayBeLoose(asked, wrong, filter))) {
    return undefined;
  }
  const pauses = isLate || wrong.writes.length > 1 ? INDEX_PAUSES : [];
  const again = await whileWrong(
    () => lister.read([setting]),
    (one) => lister.find(one, wrong) !== undefined,
    pauses,
  );
  return again && describe(filter, asked, wrong, again, "lets-through");
}

async function findDropped(
  filter: Filter,
  { asked, setting, listing }: Answer,
): Promise<ProbeObservation | undefined> {
  const { lister, listing: whole } = filter.items;
  const right = listSamples(filter, asked, true).find(
    (one) => whole && lister.find(whole, one) && !lister.find(listing, one),
  );
  if (right === undefined || !listing.hasEnded) {
    return undefined;
  }
  const still = await whileWrong(
    () => lister.read([setting]),
    (one) => !lister.find(one, right),
    INDEX_PAUSES,
  );
  return still && (await lister.lacks(still, right, [setting]))
    ? describe(filter, asked, right, still, "drops")
    : undefined;
}

/** A value that the server chose is taken from the item's creation, so that any server can play it. */
function toSetting(
  asked: unknown,
  { input, stored }: Filter,
  { plan }: Bench,
): Setting | undefined {
  const schema = toMemberSchema(input.schema);
  const scalar = isScalar(asked) ? convertForSchema(asked, schema) : asked;
  const value = wrapForSchema(scalar, input.schema);
  const [{ creation, writes } = { creation: undefined, writes: [] }] =
    [...stored].find(([, one]) => asList(one).includes(asked)) ?? [];
  const isSent = writes.some(({ testCase }) => findPointer(testCase.body, (one) => one === asked));
  const from =
    creation &&
    findPointer(new Snapshot(creation, plan.resource.noun).answer, (one) => one === asked);
  const isChoice = typeof asked === "boolean" || toPlainSchema(schema).enum !== undefined;
  const origin =
    from && creation.sent && !isSent && !isChoice
      ? { value: String(asked), source: creation.sent, from }
      : undefined;
  return isProvedValid(input.schema, value) ? { input, value, origin } : undefined;
}

/** A text may be searched loosely, and `false` may be how a client turns a filter off. */
async function mayBeLoose(
  asked: unknown,
  wrong: Sample,
  { input, reading, items }: Filter,
): Promise<boolean> {
  const plain = toPlainSchema(toMemberSchema(input.schema));
  const { lister } = items;
  const letsThrough = async (value: unknown): Promise<boolean> => {
    const listing = await lister.read([{ input, value: wrapForSchema(value, input.schema) }]);
    return listing !== undefined && lister.find(listing, wrong) !== undefined;
  };
  if (asked === false) {
    return (
      sameValue(plain.default, false) || /\bonly\b|\b(if|when) true\b/i.test(input.description)
    );
  }
  if (
    typeof asked !== "string" ||
    plain.enum !== undefined ||
    reading.comparison !== "equal" ||
    plain.format === "uuid"
  ) {
    return /^(all|any)$/i.test(`${asked}`);
  }
  return !(await letsThrough(
    asked.includes("@") ? `${UNLIKE_ANY}@${UNLIKE_ANY}.invalid` : UNLIKE_ANY,
  ));
}

function describe(
  { input, pointer, items, stored }: Filter,
  asked: unknown,
  sample: Sample,
  listing: Listing,
  rule: "lets-through" | "drops",
): ProbeObservation {
  const { operation } = items.lister;
  const [route, name, isDropped] = [describeRoute(operation), nameInput(input), rule === "drops"];
  const holder = [...stored].find(([, one]) => asList(one).includes(asked))?.[0];
  const samples = items.samples.filter((one) => one === sample || one === holder);
  return {
    title: `The filter ${name} of ${route} ${isDropped ? "drops an item that it should keep" : "lets a wrong item through"}`,
    cause: `${operation.name} ${input.key}`,
    rule,
    ...placeAt(input, operation),
    detail: `With ${name} = ${quote(asked)}, the list ${isDropped ? "lacks" : "has"} an item whose ${nameField(pointer)} is ${quote(stored.get(sample))}.`,
    habits: [{ title: `Several filters of ${route} do not work`, fewestCauses: 3 }],
    ...showMembers(listing, isDropped ? { lacks: [sample] } : { shows: [sample] }, {
      ...items,
      samples,
    }),
  };
}
