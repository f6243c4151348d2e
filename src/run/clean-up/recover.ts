import { groupBy } from "../../data/collections.ts";
import { own } from "../../data/values.ts";
import type { Resource } from "../../resources/model.ts";
import { holdsMark, isScalar } from "../../resources/records.ts";
import type { Engine } from "../engine.ts";
import { toSteps } from "../evidence/own.ts";
import type { SurveyedList } from "../evidence/surveyor.ts";
import type { BoundStep } from "../execute/prepared-request.ts";
import type { LastingEntry } from "../journal/entries.ts";
import type { CleanUp } from "../report/reach-report.ts";
import { Cleaner } from "./cleaner.ts";
import { listRemaining } from "./leftovers.ts";
import { describeList, sweep } from "./sweep.ts";

const MOST_PARENTS = 200;

/** What a later clean-up came to for one run. */
export interface Recovery extends CleanUp {
  /** Under a dry run, what it would remove. */
  readonly wouldRemove: readonly string[];
  readonly hasWorkLeft: boolean;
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
  const wouldRemove = isDryRun ? await rehearse(lists, engine) : [];
  if (!isDryRun) {
    await cleaner.run(lists);
  }
  const { made, removed, ...cleanUp } = await cleaner.describe();
  const hasWorkLeft = cleaner.hasWorkLeft || client.stopped !== undefined;
  return {
    ...cleanUp,
    made: made - goneBefore,
    removed: removed - goneBefore,
    wouldRemove,
    hasWorkLeft,
  };
}

async function rehearse(lists: readonly SurveyedList[], engine: Engine): Promise<string[]> {
  const { context, presence } = engine;
  await sweep(lists, engine);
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
