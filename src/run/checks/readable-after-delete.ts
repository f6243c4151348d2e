import { tryParseJson } from "../../data/json.ts";
import { isObject, sameValue } from "../../data/values.ts";
import type { HttpResponse } from "../report/run-report.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import type { ResourceContext } from "./probe-context.ts";
import { describeRoute } from "./support/describe-place.ts";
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
    const exchange = (await readAfterDelete(context)) && (await readAfterDelete(context));
    if (exchange === undefined) {
      return;
    }
    yield {
      title: `${describeRoute(context.operation)} still gives a resource after it was deleted`,
      detail: "The answer is the same as before the deletion, a second later too.",
      exchange,
    };
  }
}

async function readAfterDelete({ makeResource }: ResourceContext): Promise<Exchange | undefined> {
  const resource = await makeResource();
  const before = (await resource?.read())?.response;
  if (resource === undefined || !isSuccessful(before) || before.truncated) {
    return undefined;
  }
  const removal = (await resource.remove())?.response;
  // A 202 promises the deletion only for later.
  if (!isSuccessful(removal) || removal.status === 202) {
    return undefined;
  }
  return readWhileWrong(
    resource,
    ({ response }) => isSuccessful(response) && isUnchanged(before, response),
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
