import { groupBy } from "../../data/collections.ts";
import { own } from "../../data/values.ts";
import { UsageError } from "../../model/errors.ts";
import { describeAddress, toAddress } from "../../policy/holdings.ts";
import { NOT_FOUND } from "../../policy/statuses.ts";
import type { Resource } from "../../resources/model.ts";
import { holdsMark, isScalar } from "../../resources/records.ts";
import type { Engine } from "../engine.ts";
import { toSteps } from "../evidence/own.ts";
import { readList } from "../evidence/reader.ts";
import type { SurveyedList } from "../evidence/surveyor.ts";
import type { RunContext } from "../execute/context.ts";
import { tryPlainReads } from "../execute/plain-reads.ts";
import type { BoundStep } from "../execute/prepared-request.ts";
import type { LastingEntry } from "../journal/entries.ts";
import { Survey } from "../journal/survey.ts";
import type { CleanUp } from "../report/reach-report.ts";
import { Cleaner } from "./cleaner.ts";
import { listRemaining } from "./leftovers.ts";
import type { SweepResult } from "./sweep.ts";
import { describeList, sweep } from "./sweep.ts";

const MOST_PARENTS = 200;

/** What a later clean-up came to for one run. */
export interface Recovery extends CleanUp {
  /** Under a dry run, what it would remove. */
  readonly wouldRemove: readonly string[];
  readonly hasWorkLeft: boolean;
  /** Without a journal, the resources whose lists could not be read to their end. */
  readonly unsearched: readonly string[];
}

/**
 * Removes what an earlier run has left. The server may have changed in any way since, so each item
 * has to be proved the run's again. Without a journal, only the mark tells.
 */
export async function recover(
  engine: Engine,
  entries: readonly LastingEntry[] | undefined,
  isDryRun: boolean,
): Promise<Recovery> {
  const { context, presence } = engine;
  const { journal, holdings, client } = context;
  context.phase.current = "clean-up";
  await requireApi(engine);
  for (const entry of entries ?? []) {
    journal.restore(entry);
  }
  presence.restoredBelow = journal.takeNumber();
  const goneBefore =
    holdings.listItems().filter(({ evidence }) => evidence !== "born-with-parent").length -
    listRemaining(holdings).length;
  const lists =
    entries === undefined
      ? await listAllCollections(engine)
      : listJournalCollections(entries, engine);
  const cleaner = new Cleaner(engine);
  const { wholeLists } = isDryRun
    ? await sweep(lists, engine)
    : await removeAll(lists, cleaner, engine);
  const wouldRemove = isDryRun ? await rehearse(engine) : [];
  const isUnread = (list: SurveyedList): boolean =>
    !wholeLists.has(describeList(list)) && holdings.findAt(toAddress(list.parents)) === undefined;
  const unread = entries === undefined ? lists.filter(isUnread) : [];
  const { made, removed, ...cleanUp } = await cleaner.describe();
  const hasWorkLeft = cleaner.hasWorkLeft || client.stopped !== undefined;
  return {
    ...cleanUp,
    made: made - goneBefore,
    removed: removed - goneBefore,
    wouldRemove,
    hasWorkLeft,
    unsearched: [...new Set(unread.map(({ resource }) => resource.id))],
  };
}

/** Where everything gets a 404, each item would seem gone, and the journal would be thrown away. */
async function requireApi({ context }: Engine): Promise<void> {
  const statuses = await tryPlainReads(context);
  if (statuses.length > 0 && statuses.every((status) => NOT_FOUND.includes(status))) {
    throw new UsageError(
      "The server answers 404 to each list, so nothing can be said of what is left. Check --base-url and the credential.",
    );
  }
}

/** An item may stay for a member that no journal names, so what stays is searched in turn. */
async function removeAll(
  outer: readonly SurveyedList[],
  cleaner: Cleaner,
  { context }: Engine,
): Promise<SweepResult> {
  const lists = new Map(outer.map((list) => [describeList(list), list]));
  for (let known = -1; known < lists.size; ) {
    known = lists.size;
    await cleaner.run([...lists.values()]);
    for (const { address } of listRemaining(context.holdings)) {
      const parents = toSteps(address, context);
      for (const resource of context.catalog.resources) {
        if (resource.parent?.id === address.resource && context.holdings.canRemove(resource)) {
          lists.set(describeList({ resource, parents }), { resource, parents });
        }
      }
    }
  }
  await settleByLists([...lists.values()], context);
  return cleaner.swept;
}

/** A list that is as it was before the run rules out all that a crash or a lost answer may have made. */
async function settleByLists(lists: readonly SurveyedList[], context: RunContext): Promise<void> {
  for (const list of lists) {
    const { resource, parents } = list;
    const writes = context.holdings
      .listOpenWrites()
      .filter(({ adds, status }) => adds.listed !== undefined && status !== 202)
      .filter(
        ({ adds }) => describeAddress({ ...adds, keys: adds.parentKeys }) === describeList(list),
      );
    const listing =
      writes.length > 0
        ? await readList(resource, { steps: parents, depth: 0 }, context)
        : undefined;
    const digest = listing && new Survey(listing.records, resource.noun, listing.isWhole).digest();
    for (const { write } of writes.filter(({ adds }) => adds.listed === digest)) {
      context.journal.record({ kind: "settled", write });
    }
  }
}

async function rehearse({ context, presence }: Engine): Promise<string[]> {
  const lines: string[] = [];
  for (const { item, noun, address, wasRemovalAccepted, parent } of listRemaining(
    context.holdings,
  )) {
    const isInsideOther = parent !== undefined && wasRemovalAccepted;
    if (!isInsideOther && (await presence.check(item)) === "own") {
      lines.push(
        context.client.secrets.hide(`${noun} ${address.keys.join("/")} (${address.resource})`),
      );
    }
  }
  return lines;
}

/** The collections outside own items to which the run has added, or may have. */
function listJournalCollections(
  entries: readonly LastingEntry[],
  { context }: Engine,
): SurveyedList[] {
  const lists = new Map<string, SurveyedList>();
  for (const entry of entries) {
    const adds =
      entry.kind === "intended" && entry.adds?.parent === undefined ? entry.adds : undefined;
    const resource = adds && context.catalog.findResource(adds.resource);
    if (adds !== undefined && resource !== undefined) {
      const parents = resource.parent
        ? toSteps({ resource: resource.parent.id, keys: adds.parentKeys }, context)
        : [];
      lists.set(describeList({ resource, parents }), { resource, parents });
    }
  }
  return [...lists.values()];
}

/** Every collection to which a run could have added: at the top, and in the items that it could find. */
async function listAllCollections(engine: Engine): Promise<SurveyedList[]> {
  const { catalog, holdings } = engine.context;
  const children = groupBy(catalog.resources, ({ parent }) => parent?.id);
  const takesMembers = (resource: Resource): boolean =>
    holdings.canRemove(resource) && resource.recipes.some(({ kind }) => kind === "make");
  const leadsToMembers = (resource: Resource): boolean =>
    takesMembers(resource) || (children.get(resource.id) ?? []).some(leadsToMembers);
  const lists: SurveyedList[] = [];
  const visit = async (resource: Resource, parents: readonly BoundStep[]): Promise<void> => {
    lists.push(...(takesMembers(resource) ? [{ resource, parents }] : []));
    const inner = (children.get(resource.id) ?? []).filter(leadsToMembers);
    for (const step of inner.length > 0
      ? await listPlaces(resource, parents, !takesMembers(resource), engine)
      : []) {
      for (const child of inner) {
        await visit(child, [...parents, step]);
      }
    }
  };
  for (const root of children.get(undefined) ?? []) {
    await visit(root, []);
  }
  return lists;
}

/** A run works in an item whose id the user gave, and in a found one only if it can make none. */
async function listPlaces(
  resource: Resource,
  before: readonly BoundStep[],
  mayBeFound: boolean,
  { context, steps }: Engine,
): Promise<BoundStep[]> {
  const step = context.catalog.findStep(resource);
  const given = Object.values(context.settings.validValues).flatMap((values): BoundStep[] => {
    const keys = resource.keys.map((key) => own(values, key));
    return keys.length > 0 && keys.every(isScalar)
      ? [{ resource, values: keys, standing: "given" }]
      : [];
  });
  const found: BoundStep[] = [];
  const request = step && {
    step,
    need: "any" as const,
    before,
    scope: { steps: before, depth: 0 },
  };
  while (request && (mayBeFound || before.length === 0) && found.length < MOST_PARENTS) {
    const next = await steps.bind(request, found.length);
    if (next === undefined) {
      break;
    }
    found.push(next);
  }
  const isOthers = ({ values }: BoundStep): boolean =>
    !holdsMark(values.at(-1), [context.fresh.mark]);
  return [
    ...new Map(
      [...given, ...found.filter(isOthers)].map((one) => [one.values.join(), one]),
    ).values(),
  ];
}
