import { findIn } from "../../data/collections.ts";
import type { JsonObject } from "../../data/values.ts";
import { toCanonicalText } from "../../data/values.ts";
import { headerIn } from "../../http/headers.ts";
import { NOT_FOUND } from "../../policy/statuses.ts";
import type { Resource } from "../../resources/model.ts";
import type { PageEnd, Paging } from "../../resources/paging.ts";
import { askForNextPage, findPaging, readPageEnd } from "../../resources/paging.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import { readIdentity } from "../../resources/records.ts";
import type { Assignment, Input } from "../../resources/requests/inputs.ts";
import { assign, listInputs, readInput } from "../../resources/requests/inputs.ts";
import { toNoun } from "../../resources/words.ts";
import type { RunContext } from "../execute/context.ts";
import type {
  Attempt,
  BoundStep,
  Item,
  ItemSource,
  RequestScope,
  RequestTemplate,
} from "../execute/prepared-request.ts";
import {
  findInScope,
  isAccepted,
  readResponse,
  readStatus,
  toSentRequest,
  withLineage,
} from "../execute/prepared-request.ts";
import { readAnswer, readLastingAnswer } from "../execute/read-answer.ts";

const MOST_PAGES = 30;
const LARGEST_PAGE = 1000;

/** What a list showed. */
export interface Listing {
  readonly records: readonly JsonObject[];
  /** Whether its total says so, or its pages were followed to their end. */
  readonly isWhole: boolean;
  /** The request for its first page. */
  readonly attempt: Attempt;
}

/** What the server says is at an address. */
export type Sight =
  | { readonly kind: "shown"; readonly record: JsonObject; readonly attempt: Attempt }
  | { readonly kind: "missing"; readonly status: number }
  | { readonly kind: "unknown"; readonly status?: number };

/** The operation that lists the members of a resource under their parents. */
export function findList(
  resource: Resource,
  { catalog, findTemplate }: RunContext,
): RequestTemplate | undefined {
  const parents = catalog.listAncestors(resource).map(({ id }) => id);
  const makers = resource.recipes.filter(({ kind }) => kind === "make");
  const isMadeElsewhere = !makers.some(({ isDirect }) => isDirect);
  const lists = resource.recipes.filter(({ kind, operation, isDirect }) => {
    const { steps, route } = catalog.profile(operation);
    const hasSameParents = steps.map((step) => step.resource.id).join() === parents.join();
    // Other lists show other things, unless the resource is made at one path and listed at another.
    const isMakers =
      isMadeElsewhere && makers.some((maker) => maker.operation.path === operation.path);
    const isNamesake = parents.length === 0 && toNoun(route?.tail.at(-1) ?? "") === resource.noun;
    return kind === "find" && hasSameParents && (isDirect || isMakers || isNamesake);
  });
  const ranked = lists.toSorted((a, b) => Number(b.isDirect) - Number(a.isDirect));
  return findIn(
    ranked.map(({ operation }) => findTemplate(operation)),
    (one) => one !== undefined,
  );
}

/** Reads a resource's list to its end. One that cannot be read is not empty, and gives nothing. */
export async function readList(
  resource: Resource,
  scope: RequestScope,
  context: RunContext,
  template = findList(resource, context),
): Promise<Listing | undefined> {
  const attempt =
    template && (await context.sendValid(template, { ...scope, depth: scope.depth + 1 }));
  const first = attempt && readPage(attempt, resource);
  if (attempt === undefined || first === undefined) {
    return undefined;
  }
  const { validCase, operation } = attempt.prepared.template;
  const inputs = listInputs(validCase, operation, context.document);
  const paging = findPaging(inputs);
  const isPagingInput = (input: Input): boolean => Object.values(paging).includes(input);
  const isFiltered = inputs.some(
    (input) =>
      input.kind === "parameter" &&
      input.parameter.in === "query" &&
      !isPagingInput(input) &&
      readInput(validCase, input) !== undefined,
  );
  const listing = isLastPage(first, first.records.length)
    ? { records: first.records, isWhole: true }
    : await followPages({ attempt, paging, resource }, first, context);
  return { ...listing, isWhole: listing.isWhole && !isFiltered, attempt };
}

interface Page extends PageEnd {
  readonly records: readonly JsonObject[];
}

function readPage(attempt: Attempt, { noun }: Resource): Page | undefined {
  const response = readResponse(attempt);
  const { answer, records } = response && isAccepted(attempt) ? readAnswer(response, noun) : {};
  if (response === undefined || answer === undefined || records === undefined) {
    return undefined;
  }
  // An envelope with an empty list in it is no record.
  const isEmpty = records[0] === answer && readIdentity(records[0] ?? {}, noun) === undefined;
  const members = isEmpty ? [] : records;
  return { records: members, ...readPageEnd(answer, response.headers, members.length) };
}

function isLastPage({ records, total, next }: Page, count: number): boolean {
  return total === undefined ? records.length === 0 && next === undefined : count >= total;
}

async function followPages(
  { attempt, paging, resource }: { attempt: Attempt; paging: Paging; resource: Resource },
  first: Page,
  context: RunContext,
): Promise<Omit<Listing, "attempt">> {
  const { prepared } = attempt;
  const ask = (values: readonly Assignment[]): Promise<Attempt> =>
    context.send(prepared, assign(prepared.template.validCase, values), { readsIds: true });
  const wish = chooseLargerPage(paging, first);
  const larger = wish.length > 0 ? readPage(await ask(wish), resource) : undefined;
  const size = larger ? wish : [];
  const byContent = new Map<string, JsonObject>();
  const identify = (record: JsonObject): string =>
    readIdentity(record, resource.noun) ?? toCanonicalText(record);
  const end = (isWhole: boolean) => ({ records: [...byContent.values()], isWhole });
  let page = larger ?? first;
  for (let pages = 1; pages <= MOST_PAGES; pages++) {
    const known = byContent.size;
    for (const record of page.records) {
      byContent.set(identify(record), record);
    }
    const next = askForNextPage(paging, page, { pages, count: byContent.size });
    if (isLastPage(page, byContent.size)) {
      return end(true);
    }
    if (next.length === 0 || byContent.size === known) {
      return end(seemsUncut(page, paging));
    }
    const answer = await ask([...size, ...next]);
    const following = readPage(answer, resource);
    if (following === undefined) {
      return end(readStatus(answer) === 404 && page.next === undefined);
    }
    page = following;
  }
  return end(false);
}

function chooseLargerPage({ limit }: Paging, { records, total, next }: Page): Assignment[] {
  const hasMore = total !== undefined || next !== undefined || isRoundLength(records.length);
  if (limit === undefined || !hasMore) {
    return [];
  }
  const value = Math.min(Number(toPlainSchema(limit.schema).maximum ?? LARGEST_PAGE), LARGEST_PAGE);
  return value > records.length ? [{ input: limit, value }] : [];
}

const isRoundLength = (length: number): boolean => length >= 10 && length % 5 === 0;

/** Where the document has no pages, a server may still stop at a round number of its own. */
function seemsUncut({ records, total, next }: Page, { cursor }: Paging): boolean {
  return (
    total === undefined &&
    next === undefined &&
    (cursor !== undefined || !isRoundLength(records.length))
  );
}

/** Reads the item that the last of the steps names. */
export async function readItem(
  steps: readonly BoundStep[],
  scope: RequestScope,
  context: RunContext,
): Promise<Sight> {
  const resource = steps.at(-1)?.resource;
  const template = resource?.read && context.findTemplate(resource.read);
  if (resource === undefined || template === undefined) {
    return { kind: "unknown" };
  }
  const prepared = await context.prepare(template, { ...scope, steps, depth: scope.depth + 1 });
  const attempt = await context.send(prepared, prepared.template.validCase, {
    readsIds: true,
    readsOneItem: true,
    isCleanUp: true,
  });
  const response = readResponse(attempt);
  if (response === undefined || !isAccepted(attempt)) {
    const status = response?.status ?? 0;
    return { kind: NOT_FOUND.includes(status) ? "missing" : "unknown", status };
  }
  const [record] = readLastingAnswer(response, resource.noun).records;
  // Some servers answer 200 with `null` or `[]` for what they do not have.
  if (record === undefined && /^(null|\[\])$/.test(response.body.trim())) {
    return { kind: "missing", status: response.status };
  }
  const etag = headerIn(response.headers, "etag");
  return { kind: "shown", record: { ...record, ...(etag && { etag }) }, attempt };
}

export function toItemSource(attempt: Attempt, answer?: unknown): ItemSource[] {
  const [sent, response] = [toSentRequest(attempt), readResponse(attempt)];
  if (sent === undefined || response === undefined) {
    return [];
  }
  const { status, headers } = response;
  return [{ ...sent, status, headers, answer: answer ?? readLastingAnswer(response, "").answer }];
}

/** Adds what an answer has shown of an item to what is known of it. */
export function learnFields(
  item: Item,
  { record, attempt }: { record: JsonObject; attempt: Attempt },
  { journal }: RunContext,
): void {
  item.record = { ...item.record, ...record };
  item.sources.splice(1, 1, ...toItemSource(attempt));
  journal.note({ kind: "shown", item: item.id, record: item.record });
}

/** The steps of the items that hold an item, outermost first. */
export function listParents({ resource, lineage }: Item, { catalog }: RunContext): BoundStep[] {
  const known = withLineage(lineage);
  return catalog.listAncestors(resource).flatMap((parent) => findInScope(known, parent) ?? []);
}
