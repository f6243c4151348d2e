import type { JsonObject } from "../../data/values.ts";
import { isObject } from "../../data/values.ts";
import type { KeyedStep } from "../../policy/holdings.ts";
import { toAddress } from "../../policy/holdings.ts";
import { readBody } from "../../policy/input-roles.ts";
import { toAnswerResource } from "../../resources/inference/apply-links.ts";
import type { Resource } from "../../resources/model.ts";
import {
  isScalar,
  readField,
  readIdentity,
  readRecords,
  showsMark,
} from "../../resources/records.ts";
import type { Operation } from "../../spec/document.ts";
import type { RunContext } from "../execute/context.ts";
import type { Attempt, BoundStep, Item } from "../execute/prepared-request.ts";
import { listNamedSteps, readResponse, TOP_SCOPE } from "../execute/prepared-request.ts";
import { readHeaderFields, readLastingAnswer } from "../execute/read-answer.ts";
import type { Addition, Intended } from "../journal/entries.ts";
import { CreationProver } from "./creation-prover.ts";
import { hasOwnId, readShownRecord } from "./item-keys.ts";
import type { Location } from "./locate.ts";
import { Locator } from "./locate.ts";
import type { OwnershipProof } from "./own.ts";
import { recordOwned } from "./own.ts";
import { findList, listParents, toItemSource } from "./reader.ts";

const MOST_RECORDS_FROM_ONE_WRITE = 100;

/** An item that a creation has answered with, while it is not known whose it is. */
export interface Claim {
  readonly item: Item;
  readonly intended: Intended;
}

/** Finds out what each accepted write has made, wrong ones too, and proves it where it can. */
export class Effects {
  /** All the items that the run has made, by their numbers in the journal. */
  readonly items = new Map<number, Item>();
  readonly unproved = new Set<Claim>();
  /** Other people's items that a creation has answered with its own values in them. */
  readonly overwritten: Item[] = [];
  readonly locator: Locator;
  private readonly prover: CreationProver;
  private readonly awaitedInVain = new Set<Operation>();

  constructor(private readonly context: RunContext) {
    this.locator = new Locator(context);
    this.prover = new CreationProver(context);
  }

  async read(attempt: Attempt, intended: Intended): Promise<Item[]> {
    const { adds, write } = intended;
    const resource = adds && this.context.catalog.findResource(adds.resource);
    if (adds === undefined || resource === undefined) {
      this.noteChange(attempt, intended);
      return this.readResultOfAction(attempt, intended);
    }
    const items = this.toItems(attempt, resource, adds);
    const [first] = items;
    const key =
      first && hasOwnId(first) ? readIdentity(readShownRecord(first), resource.noun) : undefined;
    if (key !== undefined && !this.context.holdings.findSurvey(adds)?.has(first?.record ?? {})) {
      this.context.journal.record({ kind: "claimed", write, key });
    }
    const proved: Item[] = [];
    for (const item of items) {
      proved.push(
        await (adds.keys ? this.ownChosen(item, intended) : this.prove({ item, intended })),
      );
    }
    if (![...this.unproved].some((claim) => claim.intended === intended)) {
      this.context.journal.record({ kind: "settled", write });
    }
    return proved;
  }

  /** Gives the item of a claim, or the earlier one that it has turned out to be. */
  async prove(claim: Claim, isPatient = false): Promise<Item> {
    const { context } = this;
    const { item, intended } = claim;
    const { marks, write, adds } = intended;
    const parents = listParents(item, context);
    const survey = adds && context.holdings.findSurvey(adds);
    const status = item.sources[0]?.status;
    // The id in a 202 may be that of a job, which only happens to be a stored item's too.
    const location =
      survey?.has(item.record) && status !== 202 ? undefined : await this.locate(claim, isPatient);
    if (survey?.has(item.record)) {
      this.noteStored(claim);
      return item;
    }
    const steps = [...parents, { resource: item.resource, values: location?.keys ?? [] }];
    // A get-or-create answers with what an earlier request of this run has made.
    const findEarlier = (): Item | undefined =>
      context.holdings.isOwn(toAddress(steps))
        ? this.items.get(context.holdings.findAt(toAddress(steps))?.item ?? 0)
        : undefined;
    const evidence =
      location && !findEarlier()
        ? await this.prover.weigh(item, intended, location, survey)
        : undefined;
    const earlier = location && findEarlier();
    this.unproved.delete(claim);
    if (earlier !== undefined) {
      this.noteTwin(earlier, item, steps, marks);
      return earlier;
    }
    if (evidence === undefined) {
      this.unproved.add(claim);
    } else {
      this.own(item, steps, { evidence, marks, write, showsMark: location?.showsMark });
    }
    return item;
  }

  own(item: Item, steps: readonly KeyedStep[], proof: OwnershipProof): void {
    this.items.set(item.id, item);
    recordOwned(item, steps, proof, this.context);
  }

  /** The answer has a key that was stored before, which may be a foreign key or that of a job. */
  private noteStored(claim: Claim): void {
    const { item, intended } = claim;
    const status = item.sources[0]?.status;
    if (status === 202 || (status === 201 && !hasOwnId(item))) {
      this.unproved.add(claim);
    } else if (showsMark(readShownRecord(item), intended.marks)) {
      this.overwritten.push(item);
    }
  }

  private async locate(
    { item, intended: { marks } }: Claim,
    isPatient: boolean,
  ): Promise<Location | undefined> {
    const [source] = item.sources;
    const scope = isPatient || !source ? TOP_SCOPE : source.prepared.scope;
    const location = await this.locator.locate(item, marks, scope);
    if (source?.status !== 202 || location?.wasShown) {
      return location;
    }
    const { operation } = source.prepared.profile;
    const isValid = source.testCase === source.prepared.template.validCase;
    if ((isValid || isPatient) && !this.awaitedInVain.has(operation)) {
      const late = await this.locator.awaitItem(item, marks, scope);
      if (late !== undefined) {
        return late;
      }
      this.awaitedInVain.add(operation);
    }
    // A removal that comes before the item would prove nothing.
    return item.resource.read === undefined && !findList(item.resource, this.context)
      ? location
      : undefined;
  }

  private noteTwin(
    earlier: Item,
    twin: Item,
    steps: readonly KeyedStep[],
    marks: readonly string[],
  ): void {
    const owned = this.context.holdings.get(earlier.id);
    if (owned !== undefined && showsMark(twin.record, marks)) {
      earlier.record = { ...earlier.record, ...twin.record };
      this.own(earlier, steps, {
        evidence: owned.evidence,
        write: owned.write,
        marks: [...owned.marks, ...marks],
      });
    }
  }

  /** The path had keys that named nothing just before. */
  private async ownChosen(item: Item, { adds, marks, write }: Intended): Promise<Item> {
    const { context } = this;
    const keys = adds?.keys ?? [];
    const steps = [...listParents(item, context), { resource: item.resource, values: keys }];
    const keyFields = Object.fromEntries(
      item.resource.keys.map((key, index) => [key, keys[index]]),
    );
    item.record = { ...item.record, ...keyFields };
    this.own(item, steps, { evidence: "chosen-key", marks, write });
    return item;
  }

  private toItems(attempt: Attempt, resource: Resource, adds?: Addition): Item[] {
    const { prepared, testCase } = attempt;
    const response = readResponse(attempt);
    const { answer, records = [] } = response ? readLastingAnswer(response, resource.noun) : {};
    const [sent] = isObject(readBody(testCase))
      ? readRecords(readBody(testCase), resource.noun)
      : [];
    // An answer may be empty, and then the name that was sent is the only key there is.
    const { id, ...known } = {
      ...testCase.queryParams,
      ...sent,
      ...readHeaderFields(response?.headers ?? [], resource),
    };
    const named = listNamedSteps(prepared);
    const lineage = named.filter(
      (step) => step.item || !adds?.keys || step !== prepared.steps.at(-1),
    );
    const shown = records.length > 0 && !(adds?.keys && records.length > 1) ? records : [{}];
    return shown
      .slice(0, MOST_RECORDS_FROM_ONE_WRITE)
      .filter((record) => adds?.keys || !isNamedBy(named, record, resource))
      .map((record) => ({
        id: this.context.journal.takeNumber(),
        resource,
        kind: "make",
        record:
          shown.length > 1
            ? record
            : {
                ...known,
                ...(id !== undefined && readField(record, "/id") === undefined && { id }),
                ...record,
              },
        sources: toItemSource(attempt, answer),
        lineage,
      }));
  }

  private noteChange(attempt: Attempt, { changes }: Intended): void {
    const [item, response] = [this.items.get(changes ?? 0), readResponse(attempt)];
    if (item === undefined || response === undefined || !attempt.prepared.profile.isOnItem) {
      return;
    }
    const { noun } = item.resource;
    const [record] = readLastingAnswer(response, noun).records;
    if (record !== undefined && readIdentity(record, noun) === readIdentity(item.record, noun)) {
      item.record = { ...item.record, ...record };
    }
  }

  /** An action such as a sign-up makes something for which the document has no collection. */
  private readResultOfAction(attempt: Attempt, intended: Intended): Item[] {
    const { profile } = attempt.prepared;
    if (profile.effect !== "action" && !profile.operation.links?.length) {
      return [];
    }
    const items = this.toItems(attempt, toAnswerResource(profile.operation));
    for (const item of profile.effect === "action" ? items : []) {
      const shown = readShownRecord(item);
      if (isScalar(readField(shown, "/id")) && showsMark(shown, intended.marks)) {
        this.unproved.add({ item, intended });
      }
    }
    return items;
  }
}

/** An action may answer with an item that it only touched. */
function isNamedBy(steps: readonly BoundStep[], record: JsonObject, { noun }: Resource): boolean {
  const identity = readIdentity(record, noun);
  return steps.some(
    ({ resource, item }) =>
      resource.noun === noun &&
      item &&
      identity !== undefined &&
      identity === readIdentity(item.record, noun),
  );
}
