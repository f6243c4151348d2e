import type { JsonObject } from "../../data/values.ts";
import { describeAddress, listKeys, toAddress } from "../../policy/holdings.ts";
import type { Resource } from "../../resources/model.ts";
import { listOwnFields, readFieldName, readIdentity, showsMark } from "../../resources/records.ts";
import { ANY_MARK } from "../../resources/requests/fresh-values.ts";
import { normaliseName } from "../../resources/words.ts";
import type { Engine } from "../engine.ts";
import { readList, toItemSource } from "../evidence/reader.ts";
import type { SurveyedList } from "../evidence/surveyor.ts";
import { forEachLimited } from "../execute/concurrency.ts";
import type { RunContext } from "../execute/context.ts";
import type { Attempt, Item } from "../execute/prepared-request.ts";
import type { OwnedItem } from "../journal/owned-item.ts";
import { hasHiddenKey } from "../journal/owned-item.ts";

/** An item that a list has now, did not have before the run, and that is not proved to be the run's. */
export interface Stranger {
  readonly list: SurveyedList;
  readonly record: JsonObject;
}

export interface SweepResult {
  readonly adopted: number;
  readonly strangers: readonly Stranger[];
  /** The collections that were read to their end. */
  readonly wholeLists: ReadonlySet<string>;
}

const NAMING_FIELD =
  /^(id|(user|display|host|file)?_?name|title|slug|login|key|e?mail|label|tag|code|alias)$/i;

export const describeList = ({ resource, parents }: SurveyedList): string =>
  describeAddress({ resource: resource.id, keys: listKeys(parents) });

/**
 * Reads lists again, and takes the items with the run's mark for its own. That finds what was
 * renamed, made on the side, or made by a request that crashed.
 */
export async function sweep(lists: readonly SurveyedList[], engine: Engine): Promise<SweepResult> {
  const { context } = engine;
  const result = { adopted: 0, strangers: [] as Stranger[], wholeLists: new Set<string>() };
  await forEachLimited(lists, context.run.concurrency, async (list) => {
    const { resource, parents } = list;
    const listing = await readList(resource, { steps: parents, depth: 0 }, context);
    const survey = context.holdings.findSurvey({
      resource: resource.id,
      parentKeys: listKeys(parents),
    });
    if (listing?.isWhole) {
      result.wholeLists.add(describeList(list));
    }
    for (const record of listing?.records.filter((one) => !survey?.has(one)) ?? []) {
      const outcome = listing && (await adopt(record, list, listing.attempt, engine));
      result.adopted += Number(outcome === "adopted");
      if (outcome === "stranger" && (survey?.isWhole || showsMark(record, [context.fresh.mark]))) {
        result.strangers.push({ list, record });
      }
    }
  });
  return result;
}

/**
 * The marks that make a listed record the run's. In a field that does not name it, a mark may be a
 * mere reference to something of the run's, unless a creation in this very collection sent it.
 */
function listTellingMarks(
  record: JsonObject,
  resource: Resource,
  { fresh, holdings }: RunContext,
): string[] {
  const isNaming = (pointer: string): boolean => {
    const name = readFieldName(pointer);
    const ownNames = [
      resource.noun,
      `${resource.noun} id`,
      `${resource.noun} name`,
      resource.keys.at(-1) ?? "",
    ];
    return (
      NAMING_FIELD.test(name) || ownNames.some((one) => normaliseName(one) === normaliseName(name))
    );
  };
  return listOwnFields(record).flatMap(({ pointer, value }) => {
    const sent = holdings.findMarkOrigin(String(value), resource.id);
    return (
      sent ??
      (isNaming(pointer) && !/\/\d+$/.test(pointer)
        ? fresh.listMarks(value).filter((mark) => mark.startsWith(fresh.mark))
        : [])
    );
  });
}

/** Whether a record without a telling mark is the run's all the same, or another run's. */
function isAccountedFor(
  record: JsonObject,
  { noun }: Resource,
  { holdings, fresh }: RunContext,
): boolean {
  const identity = readIdentity(record, noun) ?? "";
  // Another run, such as another shard, will remove its own.
  const isOtherRuns =
    !showsMark(record, [fresh.mark]) &&
    listOwnFields(record).some(({ value }) => ANY_MARK.test(`${value}`.slice(0, 10)));
  const isOwn = (one: OwnedItem): boolean =>
    !holdings.isGone(one) && one.noun === noun && one.names.includes(identity);
  return isOtherRuns || holdings.listItems().some(isOwn);
}

async function adopt(
  record: JsonObject,
  { resource, parents }: SurveyedList,
  attempt: Attempt,
  { context, effects }: Engine,
): Promise<"adopted" | "known" | "stranger"> {
  const { holdings, journal } = context;
  const marks = listTellingMarks(record, resource, context);
  const identity = readIdentity(record, resource.noun) ?? "";
  if (marks.length === 0) {
    return isAccountedFor(record, resource, context) ? "known" : "stranger";
  }
  const item: Item = {
    id: journal.takeNumber(),
    resource,
    kind: "make",
    record,
    sources: toItemSource(attempt, record),
    lineage: parents,
  };
  const keys = await effects.locator.locateListed(item, marks);
  const steps = [...parents, { resource, values: keys ?? [identity] }];
  const earlier = holdings.findAt(toAddress(steps));
  if (keys === undefined && resource.keys.length > 0) {
    return "stranger";
  }
  if (
    earlier !== undefined &&
    (earlier.state !== "gone" || earlier.evidence === "born-with-parent")
  ) {
    return "known";
  }
  const before =
    earlier ??
    holdings
      .listItems()
      .findLast(
        (one) => one.noun === resource.noun && one.marks.some((mark) => marks.includes(mark)),
      );
  if (before !== undefined && before.state !== "gone" && !hasHiddenKey(before.address)) {
    return "known";
  }
  effects.own({ ...item, id: before?.item ?? item.id }, steps, {
    evidence: "fresh-value",
    marks,
    showsMark: true,
  });
  return "adopted";
}
