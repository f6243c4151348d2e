import { getOrPut } from "../../data/collections.ts";
import { describeError } from "../../model/errors.ts";
import { describeRoute } from "../../model/test-case.ts";
import {
  isCrashStatus,
  isRedirect,
  isRefusalStatus,
  MAYBE_NO_ITEM,
} from "../../policy/statuses.ts";
import type { Resource } from "../../resources/model.ts";
import type { Scalar } from "../../resources/records.ts";
import { holdsMark } from "../../resources/records.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import type { Effects } from "../evidence/effects.ts";
import { listOwnKeys } from "../evidence/item-keys.ts";
import { toSteps } from "../evidence/own.ts";
import type { Presence } from "../evidence/presence.ts";
import { listLaterKeys } from "../evidence/presence.ts";
import type { RunContext } from "../execute/context.ts";
import type { KeyChoice } from "../execute/item-fields.ts";
import type { Attempt, Item, RequestTemplate } from "../execute/prepared-request.ts";
import { isAccepted, readStatus, withLineage } from "../execute/prepared-request.ts";
import type { UnusedItems } from "../execute/unused-items.ts";
import type { OwnedItem } from "../journal/owned-item.ts";
import { hasHiddenKey, isLongKey } from "../journal/owned-item.ts";
import type { FailedRemoval } from "./failed-removal.ts";
import { describeFailure, listMends } from "./failed-removal.ts";

/** Removes the run's own items, and proves that they are gone. */
export class Remover {
  readonly failures = new Map<number, FailedRemoval>();
  /** A plugin's own ways to remove what it has made. */
  readonly pluginRemovals = new Map<number, () => Promise<void> | void>();
  private readonly reliable = new Set<string>();
  private readonly underWay = new Map<number, Promise<Attempt | undefined>>();
  /** For each resource, the field whose value a removal has turned out to need. */
  private readonly workingFields = new Map<string, string>();

  constructor(
    private readonly context: RunContext,
    private readonly effects: Effects,
    private readonly presence: Presence,
    private readonly unused: UnusedItems,
  ) {}

  /** Removes what nothing needs any more, the newest first. Clean-up tries again what this cannot. */
  async release(items: Iterable<Item>): Promise<void> {
    const { run, client } = this.context;
    for (const item of [...items].sort((a, b) => b.id - a.id)) {
      const isKept = await this.unused.keep(item, () => this.presence.isUnchanged(item));
      if (!isKept && !run.keepResources && client.stopped === undefined) {
        await this.remove(item.id);
      }
    }
  }

  /** Whether the run has come to own items of a resource, and nothing says that they would stay. */
  isReliable(resource: Resource, trustsServer = false): boolean {
    const { holdings } = this.context;
    if (this.reliable.has(resource.id) || !holdings.canRemove(resource)) {
      return this.reliable.has(resource.id);
    }
    const isOfIt = ({ address, noun }: OwnedItem): boolean =>
      address.resource === resource.id || noun === resource.noun;
    const items = holdings.listItems().filter(isOfIt);
    if (items.some(({ state }) => state === "gone")) {
      this.reliable.add(resource.id);
    }
    return (
      this.reliable.has(resource.id) ||
      (items.length > 0 &&
        items.every(
          ({ item }) =>
            !this.failures.has(item) || (trustsServer && this.failures.get(item)?.wasAccepted),
        ))
    );
  }

  /** A get-or-create may answer with an item that an earlier request made, and others still use. */
  discard({ items, write }: Attempt): Promise<void> {
    return this.release(items.filter(({ id }) => this.context.holdings.get(id)?.write === write));
  }

  /**
   * Gives the last request that it sent. Inside an own item, an accepted removal is looked into
   * only if `isThorough`, since the parent's removal will settle it.
   */
  remove(item: number, isThorough = false): Promise<Attempt | undefined> {
    return getOrPut(this.underWay, item, () =>
      this.removeOnce(item, isThorough).finally(() => this.underWay.delete(item)),
    );
  }

  private async removeOnce(id: number, isThorough: boolean): Promise<Attempt | undefined> {
    const { holdings } = this.context;
    const owned = holdings.get(id);
    const mayWait = !isThorough && owned?.parent !== undefined;
    if (
      !owned ||
      holdings.isGone(owned) ||
      owned.evidence === "born-with-parent" ||
      (mayWait && owned.wasRemovalAccepted)
    ) {
      return undefined;
    }
    this.failures.delete(id);
    if (hasHiddenKey(owned.address)) {
      const reason = "Its key is a secret, which the journal does not hold, and no list shows it.";
      this.failures.set(id, { reason, isCertain: false, mayPass: false });
      return undefined;
    }
    const byPlugin = this.pluginRemovals.get(id);
    if (byPlugin !== undefined) {
      await this.removeByPlugin(id, byPlugin);
      return undefined;
    }
    const template = this.findRemoval(owned);
    const mustLook =
      !holdings.isLive(owned) ||
      (owned.parent === undefined && this.presence.mayHaveLostItsKey(owned));
    if (template === undefined || (mustLook && !(await this.isStillThere(id)))) {
      return undefined;
    }
    return this.sendUnderEachKey(id, template, mayWait);
  }

  private findRemoval({ item, address }: OwnedItem): RequestTemplate | undefined {
    const remove = this.context.catalog.findResource(address.resource)?.remove;
    const template = remove && this.context.findTemplate(remove);
    if (template === undefined) {
      const reason = remove
        ? `${describeRoute(remove)} is excluded, or has no valid request.`
        : "The document has no operation that removes it.";
      this.failures.set(item, { reason, isCertain: true, mayPass: false });
    }
    return template;
  }

  /** A server may accept a removal for any key at all, or only archive the item at the first. */
  private async sendUnderEachKey(
    id: number,
    template: RequestTemplate,
    mayWait: boolean,
  ): Promise<Attempt | undefined> {
    let attempt: Attempt | undefined;
    for (const choice of this.listKeys(id)) {
      attempt = await this.send(id, template, choice.values);
      if (mayWait && isAccepted(attempt)) {
        return attempt;
      }
      if (!(await this.isStillThere(id, attempt))) {
        if (isAccepted(attempt) && choice.fields.length > 0) {
          this.workingFields.set(template.operation.name, choice.fields.join());
        }
        return attempt;
      }
      this.failures.set(id, describeFailure(attempt));
      const status = readStatus(attempt) ?? 0;
      const mayBeWrongKey =
        isAccepted(attempt) || isRedirect(status) || MAYBE_NO_ITEM.includes(status);
      if (!mayBeWrongKey || status === 202) {
        break;
      }
    }
    return attempt;
  }

  /** Beside the proven keys, only those are tried that cannot be anybody else's. */
  private listKeys(id: number): KeyChoice[] {
    const { context } = this;
    const [owned, item] = [context.holdings.get(id), this.effects.items.get(id)];
    const step = owned && toSteps(owned.address, context).at(-1);
    const proven = { fields: [], values: [] };
    if (!owned || !item || !step || step.resource.read !== undefined) {
      return [proven];
    }
    const others = listOwnKeys(item, owned.marks, context).filter(({ values }) => {
      const key = values.at(-1);
      return (
        String(key) !== owned.address.keys.at(-1) && (isLongKey(key) || holdsMark(key, owned.marks))
      );
    });
    const renamed = listLaterKeys(owned).map((key) => ({
      fields: [],
      values: step.values.with(-1, key) as Scalar[],
    }));
    const working = this.workingFields.get(step.resource.remove?.name ?? "");
    const isWorking = ({ fields }: KeyChoice): boolean => fields.join() === working;
    return [
      ...others.filter(isWorking),
      proven,
      ...renamed,
      ...others.filter((one) => !isWorking(one)),
    ];
  }

  private async send(
    id: number,
    template: RequestTemplate,
    keys: readonly Scalar[],
  ): Promise<Attempt> {
    const { context } = this;
    const item = this.effects.items.get(id);
    const steps = toSteps(
      context.holdings.get(id)?.address ?? { resource: "", keys: [] },
      context,
      item,
    );
    const target = steps.splice(-1).map((step) => ({
      ...step,
      standing: "own" as const,
      values: keys.length > 0 ? keys : step.values,
    }));
    const scope = { steps: [...target, ...steps, ...withLineage(item?.lineage ?? [])], depth: 0 };
    const sendWith = async (bindings: readonly Binding[], isAlone = false): Promise<Attempt> => {
      const prepared = await context.prepare(template, scope, bindings);
      return context.send(prepared, prepared.template.validCase, { isAlone, isCleanUp: true });
    };
    const first = await sendWith([]);
    const status = readStatus(first) ?? 0;
    if (isCrashStatus(status) && first.metWrite) {
      // The crash may have come after the removal, and left the id free for another item.
      return (await this.isStillThere(id)) ? sendWith([], true) : first;
    }
    const mends = isRefusalStatus(status) ? listMends(first, context) : [];
    return mends.length === 0 ? first : sendWith(mends);
  }

  /** Records the item as gone or as own again, by what the server shows. */
  private async isStillThere(id: number, removal?: Attempt): Promise<boolean> {
    const verdict = await this.presence.check(id, removal);
    if (verdict === "unknown") {
      const known = removal && !isAccepted(removal) ? describeFailure(removal) : undefined;
      const reason =
        "No read shows whether it is gone, or whether its id is another item's by now.";
      this.failures.set(id, known ?? { reason, isCertain: false, mayPass: true });
    } else if (verdict === "gone") {
      this.failures.delete(id);
    }
    return verdict === "own";
  }

  private async removeByPlugin(item: number, remove: () => Promise<void> | void): Promise<void> {
    try {
      await remove();
      await this.presence.checkAfterPlugin(item);
      const reason = "The server still shows it after its recipe has removed it.";
      if (!this.context.holdings.isGone(this.context.holdings.get(item))) {
        this.failures.set(item, { reason, isCertain: true, mayPass: false });
      }
    } catch (thrown) {
      const reason = `Its recipe could not remove it: ${describeError(thrown).replace(/\.$/, "")}.`;
      this.failures.set(item, { reason, isCertain: true, mayPass: false });
    }
  }
}
