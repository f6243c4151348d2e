import { stringifyJson } from "../../data/json.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import type { JsonObject } from "../../data/values.ts";
import type { Standing } from "../../policy/holdings.ts";
import { describeAddress, listKeys, toAddress } from "../../policy/holdings.ts";
import { findOwnStanding } from "../../policy/read-request.ts";
import { listAllFields, listOwnFields, readIdentity, showsMark } from "../../resources/records.ts";
import { ANY_MARK } from "../../resources/requests/fresh-values.ts";
import { splitIdentifier } from "../../resources/words.ts";
import { isSameItem } from "../evidence/item-keys.ts";
import { isSameRecord } from "../evidence/likeness.ts";
import { recordOwned } from "../evidence/own.ts";
import { readItem, readList } from "../evidence/reader.ts";
import type { RunContext } from "../execute/context.ts";
import { isOwnItem, isSpent, mayMakeItems } from "../execute/context.ts";
import { mayBeOwnKey } from "../execute/item-fields.ts";
import type { BoundStep, Item, RequestScope } from "../execute/prepared-request.ts";
import { isLongKey } from "../journal/owned-item.ts";
import type { StepMatch, StepRequest } from "./step-request.ts";

/** Makes a second item like the last of these steps, under the same parents. */
type MakeTwin = (
  steps: readonly BoundStep[],
  scope: RequestScope,
) => Promise<BoundStep | undefined>;

/** Proves that the keys in a path name an own item, where no creation has proved that address. */
export class AddressProver {
  constructor(
    private readonly context: RunContext,
    private readonly makeTwin: MakeTwin,
  ) {}

  async judge(request: StepRequest, match: StepMatch): Promise<Standing> {
    const { context } = this;
    const { step, before, scope, need, isParent } = request;
    const { item } = match.offer;
    const bound: BoundStep = {
      resource: step.resource,
      values: match.choice.values,
      standing: "found",
      item,
    };
    const isOwn = (): boolean =>
      findOwnStanding({ ...step, ...bound }, before, context.holdings) === "own";
    if (isOwn()) {
      return "own";
    }
    const steps = [...before, bound];
    const key = `address ${item.id} ${describeAddress(toAddress(steps))}`;
    if (item.kind === "make" && isOwnItem(item, context)) {
      await context.tasks.run(key, scope.task, (task) =>
        this.proveAlias(steps, match, request, { ...scope, task }),
      );
    } else if ((need !== "any" || isParent) && mayMakeItems(context) && !isSpent(item, context)) {
      await context.tasks.run(key, scope.task, (task) =>
        this.proveBorn(steps, item, { ...scope, task }),
      );
    }
    return isOwn() ? "own" : "found";
  }

  /** One item may have several paths. A short id is its own only if it is the same kind of thing. */
  private async proveAlias(
    steps: readonly BoundStep[],
    { offer: { item, recipe }, choice }: StepMatch,
    { step }: StepRequest,
    scope: RequestScope,
  ): Promise<void> {
    const { context } = this;
    const { noun, schemaNames = new Set() } = item.resource;
    if (!mayBeOwnKey(choice.fields.at(-1) ?? "", item) && !recipe.isStated) {
      return;
    }
    const sight = await readItem(steps, scope, context);
    const marks = context.holdings.get(item.id)?.marks ?? [];
    const keyNoun = splitIdentifier(step.parameters.at(-1)?.name ?? "").noun;
    const isSameKind =
      step.resource.noun === noun ||
      [...schemaNames].some((name) => step.resource.schemaNames?.has(name));
    const isInsideOwn = steps.some(({ standing }) => standing === "own");
    const isProved =
      sight.kind === "shown"
        ? showsMark(sight.record, marks) ||
          (isSameItem(item, sight.record, marks, []) && isSameRecord(item.record, sight.record))
        : recipe.isDirect || keyNoun === noun || (isSameKind && isInsideOwn);
    if (isProved) {
      context.journal.record({ kind: "aliased", item: item.id, address: toAddress(steps) });
    }
  }

  /** A list inside an own item may show what all its siblings share, so a second parent is asked. */
  private async proveBorn(
    steps: readonly BoundStep[],
    item: Item,
    scope: RequestScope,
  ): Promise<void> {
    const { context } = this;
    const [source] = item.sources;
    const listed = source?.prepared.steps ?? [];
    const isMade = ({ item: parent }: BoundStep): boolean =>
      parent?.kind === "make" && isOwnItem(parent, context);
    const index = listed.findLastIndex(isMade);
    const parent = listed[index];
    const template = source && context.findTemplate(source.prepared.profile.operation);
    const isInPath = steps.slice(0, -1).some((step) => step.item === parent?.item);
    if (!parent || !template || !isInPath || item.kind !== "find") {
      return;
    }
    const twin = await this.makeTwin(listed.slice(0, index + 1), scope);
    const list = (under: readonly BoundStep[]) =>
      readList(item.resource, { ...scope, steps: under }, context, template);
    const theirs = twin && (await list([...listed.slice(0, index), twin]));
    if (
      twin === undefined ||
      theirs === undefined ||
      !theirs.attempt.prepared.steps.includes(twin)
    ) {
      return;
    }
    // What differs between two reads of one list, such as a time of the answer, tells nothing.
    const identity = readIdentity(item.record, item.resource.noun);
    const isNamesake = (record: JsonObject): boolean =>
      readIdentity(record, item.resource.noun) === identity;
    const namesakes = theirs.records.filter(isNamesake);
    const again = (await list(listed))?.records.find(isNamesake);
    const parentKeys = [
      ...listKeys(listed.slice(index)),
      ...listKeys(theirs.attempt.prepared.steps.slice(index)),
    ];
    const isShared = namesakes.some((record) =>
      hasSameContent(item.record, again ?? {}, record, parentKeys),
    );
    const key = String(steps.at(-1)?.values.at(-1));
    const isRivals = theirs.records.some(
      (record) => !isNamesake(record) && isLongKey(key) && stringifyJson(record).includes(key),
    );
    const isKey = listOwnFields(item.record).some(
      ({ pointer, value }) =>
        String(value) === key &&
        mayBeOwnKey(pointer, { ...item, resource: steps.at(-1)?.resource ?? item.resource }),
    );
    if (
      again &&
      isKey &&
      !isShared &&
      !isRivals &&
      (theirs.isWhole || namesakes.length > 0) &&
      !context.holdings.wasFound(isLongKey(key) ? key : "")
    ) {
      recordOwned(item, steps, { evidence: "born-with-parent", marks: [] }, context);
    }
  }
}

/** A shared record may name the parent under which it was asked for, and is the same all the same. */
function hasSameContent(
  ours: JsonObject,
  oursAgain: JsonObject,
  theirs: JsonObject,
  parentKeys: readonly string[],
): boolean {
  const blank = (value: unknown): string =>
    String(value)
      .split(/([^\w-]+)/)
      .map((piece) => (parentKeys.includes(piece) || ANY_MARK.test(piece) ? "" : piece))
      .join("");
  return listAllFields(ours).every(({ pointer, value }) => {
    const [again, other] = [oursAgain, theirs].map((record) =>
      valueUnder(record, pointerSteps(pointer)),
    );
    return again !== value || blank(other) === blank(value);
  });
}
