import { groupBy } from "../../data/collections.ts";
import { wellFormed } from "../../data/escapes.ts";
import type { JsonObject } from "../../data/values.ts";
import { toCanonicalText } from "../../data/values.ts";
import { counted } from "../../data/words.ts";
import type { KeyedStep } from "../../policy/holdings.ts";
import { describeAddress, listKeys } from "../../policy/holdings.ts";
import { isSuccessStatus } from "../../policy/statuses.ts";
import type { Resource } from "../../resources/model.ts";
import { readIdentity } from "../../resources/records.ts";
import type { Engine } from "../engine.ts";
import type { Claim } from "../evidence/effects.ts";
import { hasOwnId } from "../evidence/item-keys.ts";
import { toSteps } from "../evidence/own.ts";
import { listParents } from "../evidence/reader.ts";
import type { Inventory } from "../journal/inventory.ts";
import type { OpenWrite, OwnedItem } from "../journal/owned-item.ts";
import type { CleanUp, LeftBehind } from "../report/reach-report.ts";
import type { Stranger, SweepResult } from "./sweep.ts";
import { describeList } from "./sweep.ts";

const KEPT = "--keep-resources keeps it.";
const NOT_YET = "The run has not removed it. The command clean-up does.";
const NO_EVIDENCE = "The answer does not show that the request made it, so it was left alone.";
const APPEARED =
  "It appeared during the run, perhaps as a side effect. Nothing shows that the run made it, so it was left alone.";
const MOST_NAMES = 5;

/** The own items that are not known to be gone, but for those that only came with their parents. */
export function listRemaining(holdings: Inventory): OwnedItem[] {
  return holdings
    .listItems()
    .filter((item) => !holdings.isGone(item) && item.evidence !== "born-with-parent");
}

/** Says what has become of all that the run made, or may have made. */
export async function describeLeftovers(engine: Engine, swept: SweepResult): Promise<CleanUp> {
  const { holdings, client, fresh } = engine.context;
  const made = holdings.listItems().filter(({ evidence }) => evidence !== "born-with-parent");
  const remaining = listRemaining(holdings);
  const unproved = describeUnproved(engine);
  const leftBehind = [
    ...(await Promise.all(remaining.map((item) => describeOwned(item, engine)))),
    ...unproved,
    ...describeOpenWrites(engine, swept),
    ...describeStrangers(swept.strangers, unproved),
    ...describeChanges(engine),
  ];
  const isUnconfirmed = (item: OwnedItem): boolean =>
    item.state === "gone" && !item.isConfirmedGone && !holdings.isGone(holdings.get(item.parent));
  return {
    mark: fresh.mark,
    made: made.length,
    removed: made.length - remaining.length,
    unconfirmed: made.filter(isUnconfirmed).length,
    leftBehind: leftBehind.map((one) => ({
      ...one,
      description: wellFormed(client.secrets.hide(one.description)),
      reason: client.secrets.hide(one.reason),
    })),
  };
}

const perhaps = (description: string, reason: string): LeftBehind => ({
  description,
  reason,
  isCertain: false,
  curl: null,
});

async function describeOwned(owned: OwnedItem, { context, remover }: Engine): Promise<LeftBehind> {
  const { client, run, catalog } = context;
  const failure = remover.failures.get(owned.item);
  const remove = catalog.findResource(owned.address.resource)?.remove;
  const template = remove && context.findTemplate(remove);
  const steps = toSteps(owned.address, context);
  const pathParams = (remove ? catalog.profile(remove).steps : []).flatMap(
    ({ parameters }, index) =>
      parameters.map(({ name }, place) => [name, steps[index]?.values[place]]),
  );
  const suite =
    failure?.prepared?.template ??
    (template &&
      pathParams.length > 0 && {
        ...template,
        evidenceOf: () => undefined,
        validCase: {
          ...template.validCase,
          pathParams: { ...template.validCase.pathParams, ...Object.fromEntries(pathParams) },
        },
      });
  const request =
    suite && failure?.isCertain !== false ? await client.show(suite.validCase, suite) : undefined;
  const parentKeys = listKeys(steps.slice(0, -1));
  const key = owned.address.keys.slice(parentKeys.length).join("/");
  return {
    description: describeItem(
      key,
      owned.record ?? {},
      owned.noun,
      owned.address.resource,
      parentKeys,
    ),
    reason: failure?.reason ?? (run.keepResources ? KEPT : NOT_YET),
    isCertain: failure?.isCertain ?? true,
    curl: request ? client.curl(request) : null,
  };
}

function describeItem(
  key: string,
  record: JsonObject,
  noun: string,
  path: string,
  parentKeys: readonly string[] = [],
): string {
  const name =
    typeof record.name === "string" && record.name !== key ? ` "${record.name.slice(0, 80)}"` : "";
  const place = parentKeys.length > 0 ? ` in ${parentKeys.join("/")}` : "";
  return `${noun} ${key.slice(0, 200)}${name}${place} (${path})`;
}

const describeRecord = (
  record: JsonObject,
  { noun, id }: Resource,
  parents: readonly KeyedStep[] = [],
): string => describeItem(readIdentity(record, noun) ?? "", record, noun, id, listKeys(parents));

/** The claims whose items have an id, and that have not turned out to be the run's since. */
function listNamedClaims({ effects, context }: Engine): Claim[] {
  const { holdings } = context;
  const open = new Set(holdings.listOpenWrites().map(({ write }) => write));
  return [...effects.unproved].filter(({ item, intended }) => {
    const isOpen = intended.adds === undefined || open.has(intended.write);
    // To name it by a foreign key would send a person to another record.
    return isOpen && hasOwnId(item);
  });
}

function describeUnproved(engine: Engine): LeftBehind[] {
  const { context } = engine;
  const known = new Set(
    context.holdings
      .listItems()
      .flatMap(({ noun, names }) => names.map((name) => `${noun} ${name}`)),
  );
  const descriptions = listNamedClaims(engine)
    .filter(
      ({ item }) =>
        !known.has(`${item.resource.noun} ${readIdentity(item.record, item.resource.noun)}`),
    )
    .filter(({ intended }) => !intended.marks.some((mark) => context.holdings.isUsedMark(mark)))
    .map(({ item }) => describeRecord(item.record, item.resource, listParents(item, context)));
  return [...new Set(descriptions)].map((description) => perhaps(description, NO_EVIDENCE));
}

/** A whole list that shows nothing new rules out what a crash, or a lost answer, may have made. */
export function listUnexplainedWrites(
  engine: Engine,
  { wholeLists, strangers }: SweepResult,
): OpenWrite[] {
  const { holdings } = engine.context;
  const named = new Set(listNamedClaims(engine).map(({ intended }) => intended.write));
  const withStrangers = new Set(strangers.map(({ list }) => describeList(list)));
  return holdings.listOpenWrites().filter(({ write, adds, marks, status }) => {
    const list = describeAddress({ resource: adds.resource, keys: adds.parentKeys });
    const wouldShow = marks.length > 0 || holdings.findSurvey(adds)?.isWhole === true;
    const isRuledOut =
      wholeLists.has(list) &&
      wouldShow &&
      status !== 202 &&
      (marks.length > 0 || !withStrangers.has(list));
    return !named.has(write) && !isRuledOut && !marks.some((mark) => holdings.isUsedMark(mark));
  });
}

function describeOpenWrites(engine: Engine, swept: SweepResult): LeftBehind[] {
  const unexplained = listUnexplainedWrites(engine, swept);
  const claimed = unexplained.flatMap(({ claimedKey, adds: { resource, parentKeys } }) => {
    const noun = engine.context.catalog.findResource(resource)?.noun ?? "item";
    return claimedKey === undefined
      ? []
      : perhaps(describeItem(claimedKey, {}, noun, resource, parentKeys), NO_EVIDENCE);
  });
  const groups = groupBy(
    unexplained.filter(({ claimedKey }) => claimedKey === undefined),
    ({ route, status }) => `${route} ${isSuccessStatus(status ?? 0)}`,
  );
  const nameless = [...groups.values()].map((writes) => {
    const [{ route, status } = { route: "", status: 0 }] = writes;
    const bodies = [...new Set(writes.map(({ adds }) => adds.body).filter(Boolean))];
    const sent = bodies.length === 0 ? "" : ` (${listSome(bodies.map(String), "; ")})`;
    const why = isSuccessStatus(status ?? 0)
      ? "The answers gave no id."
      : "The server crashed or gave no answer, and no list rules it out.";
    return perhaps(
      `what ${counted(writes.length, "request")} to ${route} made${sent}`,
      `${why} Look for the mark ${engine.context.fresh.mark}.`,
    );
  });
  return [...claimed, ...nameless];
}

function listSome(texts: readonly string[], separator = ", "): string {
  const rest = texts.length > MOST_NAMES ? ` and ${texts.length - MOST_NAMES} more` : "";
  return texts.slice(0, MOST_NAMES).join(separator) + rest;
}

/** What no operation makes or removes is the server's own trace, such as a log, and takes one line. */
function describeStrangers(
  strangers: readonly Stranger[],
  listed: readonly LeftBehind[],
): LeftBehind[] {
  const isTrace = ({ list: { resource } }: Stranger): boolean =>
    resource.remove === undefined && resource.recipes.every(({ kind }) => kind === "find");
  const traces = [...groupBy(strangers.filter(isTrace), ({ list }) => list.resource.id)].map(
    ([id, group]) => `${group.length} at ${id}`,
  );
  // Two paths may list the very same record.
  const byContent = new Map(strangers.map((one) => [toCanonicalText(one.record), one]));
  const descriptions = [...byContent.values()]
    .filter((one) => !isTrace(one))
    .map(({ record, list }) => describeRecord(record, list.resource, list.parents))
    .filter((description) => listed.every((one) => one.description !== description));
  return [
    ...[...new Set(descriptions)].map((description) => perhaps(description, APPEARED)),
    ...(traces.length === 0
      ? []
      : [
          perhaps(
            `the server's own traces: ${traces.sort().join(", ")}`,
            "They appeared during the run, and no operation makes or removes them.",
          ),
        ]),
  ];
}

function describeChanges({ surveyor, effects }: Engine): LeftBehind[] {
  const ofParents = [...surveyor.changedParents.values()].map(({ steps, fields }) => {
    const { noun = "", id = "" } = steps.at(-1)?.resource ?? {};
    const reason = `Its ${listSome(fields)} changed while the run added to it, so the run added no more.`;
    return perhaps(`a change to ${noun} ${listKeys(steps).join("/")} (${id})`, reason);
  });
  const overwritten = new Set(
    effects.overwritten.map(({ record, resource }) => describeRecord(record, resource)),
  );
  const reason = "It was there before, and a creation answered with it and with the run's values.";
  return [
    ...ofParents,
    ...[...overwritten].map((one) => ({
      ...perhaps(`a change to ${one}`, reason),
      isCertain: true,
    })),
  ];
}
