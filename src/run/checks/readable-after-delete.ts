import { tryParseJson } from "../../data/json.ts";
import { asList, isObject, sameValue } from "../../data/values.ts";
import { headerIn } from "../../http/headers.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { HttpResponse } from "../report/run-report.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import type { ResourceContext } from "./probe-context.ts";
import { isSuccessful } from "./support/documented-answer.ts";
import { readWhileWrong } from "./support/read-while-wrong.ts";

/** Keys whose values differ between any two answers, and so say nothing about the resource. */
const ABOUT_THE_ANSWER =
  /request.?id|trace|correlation|^(timestamp|now|took|time)$|server.?time|generated|(accessed|viewed)/i;

/** Finds a resource that reads just as before, after the server has said that it deleted it. */
export class ReadableAfterDeleteCheck implements Check {
  readonly id = "readable-after-delete";
  readonly category = "access-control";
  readonly needs = ["writes"] as const;

  async *probeResource(context: ResourceContext): AsyncIterable<ProbeObservation> {
    // Another request of the run may have made a like resource under the freed id. That does not
    // happen twice.
    const proof = (await readAfterDelete(context)) && (await readAfterDelete(context));
    if (proof === undefined) {
      return;
    }
    yield {
      title: `${describeRoute(context.operation)} still gives a resource after it was deleted`,
      detail: "The answer is the same as before the deletion, a second later too.",
      ...proof,
    };
  }
}

async function readAfterDelete({
  makeResource,
}: ResourceContext): Promise<Pick<ProbeObservation, "exchange" | "after"> | undefined> {
  const resource = await makeResource();
  const before = (await resource?.read())?.response;
  if (resource === undefined || !isSuccessful(before) || before.truncated) {
    return undefined;
  }
  const deletion = await resource.remove();
  const removal = deletion?.response;
  // A 202 promises the deletion only for later.
  if (!isSuccessful(removal) || removal.status === 202) {
    return undefined;
  }
  const looksTheSame = (exchange: Exchange | undefined): boolean =>
    isSuccessful(exchange?.response) &&
    !isCached(exchange.response) &&
    isUnchanged(before, exchange.response);
  const exchange = await readWhileWrong(resource, looksTheSame);
  // A server may give the same answer for any key at all.
  return exchange && !looksTheSame(await resource.readUnknown())
    ? { exchange, after: asList(deletion) }
    : undefined;
}

/** An answer that a cache may keep, or has kept, says nothing about the server. */
function isCached({ headers }: HttpResponse): boolean {
  const read = (name: string): string => headerIn(headers, name) ?? "";
  const mayBeKept =
    /max-?age=0*[1-9]/.test(read("cache-control")) &&
    !/no-cache|no-store/.test(read("cache-control"));
  return (
    mayBeKept ||
    read("age") !== "" ||
    ["x-cache", "cf-cache-status", "cache-status", "x-cache-status"].some((name) =>
      /hit/i.test(read(name)),
    )
  );
}

/** Any change may be the sign of a soft deletion, or of a new resource under the same id. */
function isUnchanged(before: HttpResponse, after: HttpResponse): boolean {
  if (before.body === after.body) {
    return before.status === after.status;
  }
  const [first, second] = [before, after].map(({ body }) => keepResourceData(tryParseJson(body)));
  return first !== undefined && sameValue(first, second);
}

function keepResourceData(value: unknown, depth = 0): unknown {
  if (!isObject(value) || depth > 2) {
    return value;
  }
  const entries = Object.entries(value).filter(([key]) => !ABOUT_THE_ANSWER.test(key));
  return Object.fromEntries(entries.map(([key, item]) => [key, keepResourceData(item, depth + 1)]));
}
