import { setTimeout as sleep } from "node:timers/promises";
import { percentDecode } from "../../data/pointer.ts";
import { isObject } from "../../data/values.ts";
import { headerIn } from "../../http/headers.ts";
import { isExpression } from "../../resources/inference/apply-links.ts";
import type { Scalar } from "../../resources/records.ts";
import {
  holdsMark,
  listAllFields,
  readField,
  readFieldName,
  readIdentity,
  showsMark,
} from "../../resources/records.ts";
import { splitIdentifier } from "../../resources/words.ts";
import type { Operation } from "../../spec/document.ts";
import type { RunContext } from "../execute/context.ts";
import type { KeyChoice } from "../execute/item-fields.ts";
import type { BoundStep, Item, RequestScope } from "../execute/prepared-request.ts";
import { readResponse, TOP_SCOPE } from "../execute/prepared-request.ts";
import { readHeaderFields, readLastingAnswer } from "../execute/read-answer.ts";
import { isLongKey } from "../journal/owned-item.ts";
import { isMadeAtItsPath, isSameItem, listOwnKeys, readShownRecord } from "./item-keys.ts";
import { findList, learnFields, listParents, readItem, readList } from "./reader.ts";

const MOST_READS = 6;
const PAUSES_SECONDS = [0.1, 0.2, 0.4, 0.8, 1.5, 2];

/** Where an item is, and what vouches for that. */
export interface Location {
  readonly keys: readonly Scalar[];
  /** Whether a read or a list showed the item itself with one of the marks. */
  readonly showsMark: boolean;
  /** Whether a read or a list showed it at all. */
  readonly wasShown: boolean;
}

/** Finds the address of a new item, by asking the server for each key that it could have. */
export class Locator {
  /** For each operation, the field whose value has led to its item. */
  private readonly provenFields = new Map<Operation | undefined, string>();
  private readonly listedByMaker = new Map<Operation | undefined, boolean>();

  constructor(private readonly context: RunContext) {}

  async locate(
    item: Item,
    marks: readonly string[],
    scope: RequestScope,
  ): Promise<Location | undefined> {
    const { context } = this;
    const { resource } = item;
    if (context.catalog.findStep(resource) === undefined) {
      const identity = readIdentity(item.record, resource.noun) ?? marks[0];
      return identity === undefined
        ? undefined
        : { keys: [identity], showsMark: false, wasShown: false };
    }
    const read = await this.readByEachKey(item, marks, scope);
    if (read !== undefined) {
      return read;
    }
    const tried = listOwnKeys(item, marks, context).length;
    const isListed = await this.findInList(item, marks, scope);
    const choices = listOwnKeys(item, marks, context);
    const reread =
      choices.length > tried ? await this.readByEachKey(item, marks, scope) : undefined;
    const keys = choices.find((choice) =>
      this.isKeyWithoutRead(choice, item, marks, isListed),
    )?.values;
    return reread ?? (keys && { keys, showsMark: isListed, wasShown: isListed });
  }

  /** Waits for what a 202 has promised, and asks its status monitor on the way. */
  async awaitItem(
    item: Item,
    marks: readonly string[],
    scope: RequestScope,
  ): Promise<Location | undefined> {
    const { client, phase } = this.context;
    const canLook =
      item.resource.read !== undefined || findList(item.resource, this.context) !== undefined;
    for (const seconds of canLook ? PAUSES_SECONDS : []) {
      if (client.stopped !== undefined && phase.current !== "clean-up") {
        break;
      }
      await sleep(seconds * 1000);
      await this.askMonitor(item, scope);
      this.listedByMaker.delete(item.sources[0]?.prepared.profile.operation);
      const location = await this.locate(item, marks, scope);
      if (location?.wasShown) {
        return location;
      }
    }
    return undefined;
  }

  /** The keys of an item that a list has shown with the marks. */
  async locateListed(item: Item, marks: readonly string[]): Promise<readonly Scalar[] | undefined> {
    this.listedByMaker.set(item.sources[0]?.prepared.profile.operation, true);
    const read = await this.readByEachKey(item, marks, TOP_SCOPE);
    const isSure = ({ values, fields }: KeyChoice): boolean =>
      holdsMark(values.at(-1), marks) ||
      isLongKey(values.at(-1)) ||
      (!item.resource.read && /id$/i.test(fields.at(-1) ?? ""));
    return read?.keys ?? listOwnKeys(item, marks, this.context).find(isSure)?.values;
  }

  /** Whether the resource's list is known to show what an operation makes. */
  isListed(item: Item): boolean {
    return this.listedByMaker.get(item.sources[0]?.prepared.profile.operation) === true;
  }

  private async readByEachKey(
    item: Item,
    marks: readonly string[],
    scope: RequestScope,
  ): Promise<Location | undefined> {
    const { context } = this;
    const maker = item.sources[0]?.prepared.profile.operation;
    const isProven = ({ fields }: KeyChoice): number =>
      Number(fields.join() === this.provenFields.get(maker));
    const choices = listOwnKeys(item, marks, context).sort((a, b) => isProven(b) - isProven(a));
    const mostReads = this.provenFields.has(maker) ? 1 : MOST_READS;
    for (const { fields, values } of item.resource.read ? choices.slice(0, mostReads) : []) {
      const step: BoundStep = { resource: item.resource, values, standing: "found", item };
      const sight = await readItem([...listParents(item, context), step], scope, context);
      if (sight.kind === "shown" && isSameItem(item, sight.record, marks, values)) {
        this.provenFields.set(maker, fields.join());
        learnFields(item, sight, context);
        return { keys: values, showsMark: showsMark(sight.record, marks), wasShown: true };
      }
    }
    return undefined;
  }

  /** One list tells for all the items of an operation, if their answers have the keys. */
  private async findInList(
    item: Item,
    marks: readonly string[],
    scope: RequestScope,
  ): Promise<boolean> {
    const { context } = this;
    const maker = item.sources[0]?.prepared.profile.operation;
    const hasKey = listOwnKeys(item, marks, context).some(
      ({ values }) => !holdsMark(values.at(-1), marks),
    );
    if (this.listedByMaker.has(maker) && hasKey) {
      return (
        this.isListed(item) &&
        showsMark(readShownRecord(item), marks) &&
        item.sources[0]?.status !== 202
      );
    }
    const listing = await readList(
      item.resource,
      { ...scope, steps: listParents(item, context) },
      context,
    );
    const record = listing?.records.find((one) => isSameItem(item, one, marks, []));
    this.listedByMaker.set(maker, record !== undefined || this.isListed(item));
    if (listing !== undefined && record !== undefined) {
      learnFields(item, { record, attempt: listing.attempt }, context);
    }
    return record !== undefined && showsMark(record, marks);
  }

  /** A short key that no read vouches for has to be the id that the creation answered with. */
  private isKeyWithoutRead(
    choice: KeyChoice,
    item: Item,
    marks: readonly string[],
    isListed: boolean,
  ): boolean {
    const [field = "", value] = [choice.fields.at(-1), choice.values.at(-1)];
    if (holdsMark(value, marks) || isLongKey(value)) {
      return true;
    }
    const [source] = item.sources;
    const isSent = readField(readShownRecord(item), field) === undefined && !isExpression(field);

    return (
      isListed ||
      (isMadeAtItsPath(item) &&
        source?.status !== 202 &&
        (!isSent || this.context.holdings.isFresh(value ?? "")))
    );
  }

  /** Only a path of the document is asked. What it answers is a guess, which a read has to prove. */
  private async askMonitor(item: Item, scope: RequestScope): Promise<void> {
    const { context } = this;
    const headers = item.sources[0]?.headers ?? [];
    const address = headerIn(headers, "operation-location") ?? headerIn(headers, "location") ?? "";
    const monitor = findReadAt(address, context);
    if (monitor === undefined || monitor.template.operation === item.resource.read) {
      return;
    }
    const prepared = await context.prepare(monitor.template, { ...scope, steps: monitor.steps });
    const attempt = await context.send(prepared, prepared.template.validCase, { readsIds: true });
    const response = readResponse(attempt);
    const answer = response && readLastingAnswer(response, "").answer;
    const fields = isObject(answer) ? listAllFields(answer) : [];
    const linked = [
      ...fields.map(({ value }) => String(value)),
      headerIn(response?.headers ?? [], "location") ?? "",
    ]
      .map((link) => readHeaderFields([["location", link]], item.resource))
      .find((one) => one.id !== undefined && String(one.location).includes("/"));
    const named = fields.find(
      ({ pointer }) =>
        pointer !== "/id" && splitIdentifier(readFieldName(pointer)).identifier === "id",
    );
    const id = linked?.id ?? named?.value;
    if (id !== undefined) {
      learnFields(item, { record: { id }, attempt }, context);
    }
  }
}

/** The GET of the document whose path an address ends with. */
function findReadAt(address: string, { document, catalog, findTemplate }: RunContext) {
  const segments = address.replace(/[?#].*/s, "").split("/");
  for (const operation of document.operations.filter(({ method }) => method === "GET")) {
    const parts = operation.path.split("/").slice(1);
    const sent = segments.slice(-parts.length);
    const fits = parts.every((part, index) => part.includes("{") || part === sent[index]);
    const template = fits && !parts[0]?.includes("{") ? findTemplate(operation) : undefined;
    if (template !== undefined) {
      const steps = catalog.profile(operation).steps.map(({ resource, parameters }): BoundStep => {
        const values = parameters.map(({ name }) =>
          percentDecode(sent[parts.indexOf(`{${name}}`)] ?? ""),
        );
        return { resource, values, standing: "found" };
      });
      return { template, steps };
    }
  }
  return undefined;
}
