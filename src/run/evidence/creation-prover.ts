import { getOrPut } from "../../data/collections.ts";
import type { JsonObject } from "../../data/values.ts";
import { toCanonicalText } from "../../data/values.ts";
import { describeRoute } from "../../model/test-case.ts";
import { describeAddress, listKeys } from "../../policy/holdings.ts";
import type { SentValue } from "../../policy/input-roles.ts";
import { listSentValues } from "../../policy/input-roles.ts";
import type { OperationProfile } from "../../resources/model.ts";
import type { Scalar } from "../../resources/records.ts";
import { holdsMark, isScalar, readIdentity, showsMark } from "../../resources/records.ts";
import { isIdentityInput } from "../../resources/requests/fresh-formats.ts";
import { leavesRoomForTexts } from "../../resources/requests/key-space.ts";
import { toNoun } from "../../resources/words.ts";
import type { RunContext } from "../execute/context.ts";
import { isOwnItem } from "../execute/context.ts";
import type { Item, ItemSource } from "../execute/prepared-request.ts";
import type { Intended, OwnershipEvidence } from "../journal/entries.ts";
import type { Survey } from "../journal/survey.ts";
import { readShownRecord } from "./item-keys.ts";
import type { Location } from "./locate.ts";
import { listParents, readList } from "./reader.ts";

const FEWEST_KEYS = 10_000_000;

/** Weighs what shows that a request has made the item that it answered with. */
export class CreationProver {
  /** The requests, but for their fresh values, that have given a new key each time. */
  private readonly proofs = new Map<string, Promise<boolean>>();
  /** The keys that such requests have given. */
  private readonly keys = new Map<string, Set<string>>();

  /** The operations that have given two keys for the very same request. */
  private readonly provenMakers = new Set<OperationProfile>();

  /** For each item that was answered with and not proved, the journal's number at that time. */
  private readonly firstSeen = new Map<string, number>();

  constructor(private readonly context: RunContext) {}

  /** A POST may be a search, a get-or-create or an upsert, so its success alone proves nothing. */
  async weigh(
    item: Item,
    intended: Intended,
    location: Location,
    survey: Survey | undefined,
  ): Promise<OwnershipEvidence | undefined> {
    const parentKeys = listKeys(listParents(item, this.context));
    const address = describeAddress({
      resource: item.resource.id,
      keys: [...parentKeys, ...location.keys.map(String)],
    });
    const seenAt = this.firstSeen.get(address) ?? item.id;
    const evidence = await this.findEvidence(item, intended, location, survey);
    // A key that was known before the request went out is not new, whatever the status says.
    if (evidence === undefined || (evidence === "new-key" && seenAt < intended.write)) {
      this.firstSeen.set(address, seenAt);
      return undefined;
    }
    return evidence;
  }

  private async findEvidence(
    item: Item,
    { marks, adds }: Intended,
    location: Location,
    survey: Survey | undefined,
  ): Promise<OwnershipEvidence | undefined> {
    const [source] = item.sources;
    if (source === undefined) {
      return undefined;
    }
    if (item.resource.keys.length > 0 && this.isChosen(location.keys.at(-1), marks, source)) {
      return "chosen-key";
    }
    const { status, prepared } = source;
    const isShown = location.showsMark || showsMark(readShownRecord(item), marks);
    const isInsideOwn = adds?.parent !== undefined;
    const listsCreated = prepared.profile.operation.statuses.some((one) => /^20[12]$/.test(one));
    const saysCreated = [201, 202, 303].includes(status);
    const isNoUpsert = (): boolean => !listsCreated && this.areKeysFresh(source);
    if (isShown && (saysCreated || isInsideOwn || isNoUpsert())) {
      return "fresh-value";
    }
    const isFromMaker = (): boolean =>
      this.isMadeFromOwn(item, source, isInsideOwn) || this.isFromProvenMaker(source, location);
    if (status === 201 && isFromMaker()) {
      return "new-key";
    }

    if (survey?.isWhole && (await this.isNewInList(item, survey, isShown, source))) {
      return "new-in-list";
    }
    const mayBeNew =
      status === 201 || (!listsCreated && this.isTraceable(item, source, isShown, isInsideOwn));
    return mayBeNew && (await this.givesNewKeys(item, source, location)) ? "new-key" : undefined;
  }

  /** After a 200, two keys count only for what shows a mark, or is a new member of an own item. */
  private isTraceable(
    item: Item,
    source: ItemSource,
    isShown: boolean,
    isInsideOwn: boolean,
  ): boolean {
    return isShown || (isInsideOwn && this.isMadeFromOwn(item, source, isInsideOwn));
  }

  /** A key that was drawn from millions is the run's too, once the server says that it was free. */
  private isChosen(
    key: Scalar | undefined,
    marks: readonly string[],
    { status, testCase, prepared }: ItemSource,
  ): boolean {
    if (holdsMark(key, marks)) {
      return true;
    }
    if (status !== 201 || typeof key !== "string" || !this.context.holdings.isFresh(key)) {
      return false;
    }
    return listSentValues(testCase, prepared.profile, this.context).some(
      ({ role, value }) => value === key && leavesRoomForTexts(FEWEST_KEYS, key, role.schema),
    );
  }

  private isFromProvenMaker({ testCase, prepared }: ItemSource, { keys }: Location): boolean {
    const isKey = ({ value }: SentValue): boolean => String(value) === String(keys.at(-1));
    return (
      this.provenMakers.has(prepared.profile) &&
      !listSentValues(testCase, prepared.profile, this.context).some(isKey)
    );
  }

  /** After a 200, a value that was not fresh may have chosen somebody's item to overwrite. */
  private areKeysFresh({ testCase, prepared }: ItemSource): boolean {
    const { holdings } = this.context;
    return listSentValues(testCase, prepared.profile, this.context).every(
      ({ role, value }) =>
        !role.mayBeKey ||
        !isScalar(value) ||
        holdings.isUnlikely(value) ||
        holdings.isOwnKey(value, role.resource?.noun) ||
        (typeof value !== "string" && !role.isId && !isIdentityInput(role.input)),
    );
  }

  /** `POST /pots/{id}/watchers` may answer 201 with a user who was there before. */
  private isMadeFromOwn(
    { resource, lineage }: Item,
    { prepared }: ItemSource,
    isInsideOwn: boolean,
  ): boolean {
    const { operation, route } = prepared.profile;
    const isMaker =
      resource.recipes.some((recipe) => recipe.isDirect && recipe.operation === operation) ||
      toNoun(route?.tail.at(-1) ?? "") === resource.noun;
    return isMaker && (isInsideOwn || lineage.some((step) => isOwnItem(step.item, this.context)));
  }

  /** Without a mark, only being the one newcomer tells it from another client's item. */
  private async isNewInList(
    item: Item,
    survey: Survey,
    isShown: boolean,
    { prepared }: ItemSource,
  ): Promise<boolean> {
    const { context } = this;
    const { resource } = item;
    const scope = { ...prepared.scope, steps: listParents(item, context) };
    const listing = await readList(resource, scope, context);
    const newcomers = listing?.records.filter((record) => !survey.has(record)) ?? [];
    const identify = (record: JsonObject): string | undefined =>
      readIdentity(record, resource.noun);
    const isRuns = (record: JsonObject): boolean =>
      showsMark(record, [context.fresh.mark]) ||
      context.holdings.isOwnKey(identify(record) ?? "", resource.noun);
    const strangers = newcomers.filter(
      (record) => identify(record) !== identify(item.record) && !isRuns(record),
    );
    // Each other creation that is still open may account for one newcomer.
    const open = context.holdings
      .listOpenWrites()
      .filter(({ adds }) => adds.resource === resource.id);
    return (
      listing?.isWhole === true &&
      listing.records.length > survey.length &&
      newcomers.some((record) => identify(record) === identify(item.record)) &&
      (isShown || strangers.length < Math.max(open.length, 1))
    );
  }

  /** A get-or-create gives the same key for the same request, so that is sent once more. */
  private givesNewKeys(
    item: Item,
    source: ItemSource,
    { keys }: Location,
  ): Promise<boolean> | boolean {
    const { fresh, holdings } = this.context;
    const { testCase, prepared } = source;
    const marks = fresh.listMarks([testCase.queryParams, testCase.body]);
    const request = marks.reduce(
      (text, mark) => text.replaceAll(mark, ""),
      toCanonicalText([
        describeRoute(testCase),
        testCase.pathParams,
        testCase.queryParams,
        testCase.body,
      ]).toLowerCase(),
    );
    const given = getOrPut(this.keys, request, () => new Set<string>()).add(keys.join("/"));
    if (given.size > 1 && marks.length === 0) {
      this.provenMakers.add(prepared.profile);
    }
    if (given.size > 1 || this.proofs.has(request) || !holdings.canRemove(item.resource)) {
      return given.size > 1;
    }
    const repeat = async (): Promise<boolean> => {
      const renewed = marks.length > 0 && testCase === prepared.template.validCase;
      const again = renewed
        ? await this.context.prepare(prepared.template, {
            ...prepared.scope,
            steps: prepared.steps,
          })
        : prepared;
      await this.context.send(again, renewed ? again.template.validCase : testCase);
      return given.size > 1;
    };
    return getOrPut(this.proofs, request, () => Promise.resolve().then(repeat));
  }
}
