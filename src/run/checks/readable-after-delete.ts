import { tryParseJson } from "../../data/json.ts";
import { pointerSteps } from "../../data/pointer.ts";
import { headerIn } from "../../http/headers.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Bench } from "../probes/bench/bench.ts";
import type { Lister, Listing } from "../probes/bench/lister.ts";
import type { Sample } from "../probes/bench/sample.ts";
import { delayed, INDEX_PAUSES, whileWrong } from "../probes/bench/sample.ts";
import { listDifferences } from "../probes/bench/snapshot.ts";
import type { HttpResponse } from "../report/run-report.ts";
import { showMembers } from "./behaviour/listed-items.ts";
import { findOwnList } from "./behaviour/own-list.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { isSuccessful } from "./support/documented-answer.ts";

/** Keys whose values differ between any two answers, and so say nothing about the resource. */
const ABOUT_THE_ANSWER =
  /request.?id|trace|correlation|^(timestamp|now|took|time)$|server.?time|generated|(accessed|viewed)/i;

/** Finds a resource that a read or its list shows just as before, after its deletion. */
export class ReadableAfterDeleteCheck implements Check {
  readonly id = "readable-after-delete";
  readonly category = "access-control";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    const first = await lookAfterDelete(bench);
    // Another request of the run may have made a like resource under the freed id. That does not
    // happen twice, and the longer wait of a list is not needed twice.
    const proof = first?.rule === "list" ? first : first && (await lookAfterDelete(bench));
    if (proof !== undefined) {
      yield proof;
    }
  }
}

async function lookAfterDelete(bench: Bench): Promise<ProbeObservation | undefined> {
  const { reader } = bench.plan;
  const sample = await bench.takeSpare();
  const read = async (): Promise<Exchange | undefined> =>
    reader &&
    (await sample?.ask({ operation: reader, name: "Read an own item", after: [] }))?.exchange;
  const before = (await read())?.response;
  const lister = sample && findOwnList(sample, bench);
  const listed = await lister?.read();
  const deletion = sample && (await bench.remove(sample));
  // A 202 promises the deletion only for later.
  if (
    !sample ||
    !deletion ||
    !isSuccessful(deletion.response) ||
    deletion.response.status === 202
  ) {
    return undefined;
  }
  const reads: Exchange[] = [];
  if (reader && isSuccessful(before) && !before.truncated) {
    bench.log.count("read", reader.name, true);
    const isShown = (exchange: Exchange): boolean =>
      reads.push(exchange) > 0 &&
      isSuccessful(exchange.response) &&
      !isCached(exchange.response) &&
      (reads.length === 1 || isUnchanged(before, reads));
    const exchange = await whileWrong(read, isShown);
    if (exchange && !(await answersAnyKey(sample, before, reads, bench))) {
      return {
        title: `${describeRoute(reader)} still gives a resource after it was deleted`,
        detail: "The answer is the same as before the deletion, a second later too.",
        exchange: delayed(exchange),
        after: [deletion],
      };
    }
  }
  return lister && listed && findStillListed({ sample, lister, listed, deletion }, bench);
}

async function answersAnyKey(
  sample: Sample,
  before: HttpResponse,
  reads: readonly Exchange[],
  { plan, engine }: Bench,
): Promise<boolean> {
  const parameter = plan.step?.parameters.at(-1);
  const key = parameter && engine.context.fresh.makeUnlikelyId(parameter.name, parameter.schema);
  const steps = sample.steps.map((step) =>
    step.item === sample.item
      ? { ...step, item: undefined, values: step.values.with(-1, key) }
      : step,
  );
  const played =
    plan.reader && key !== undefined
      ? await sample.ask({
          operation: plan.reader,
          steps,
          name: "Read an unknown item",
          isWrong: true,
        })
      : undefined;
  return (
    played?.isAccepted === true &&
    listChanges(before, played.exchange.response).every((one) =>
      listChanges(reads[0]?.response, reads[1]?.response).includes(one),
    )
  );
}

async function findStillListed(
  {
    sample,
    lister,
    listed,
    deletion,
  }: { sample: Sample; lister: Lister; listed: Listing; deletion: Exchange },
  bench: Bench,
): Promise<ProbeObservation | undefined> {
  const before = lister.find(listed, sample);
  bench.log.count("list", lister.operation.name, before !== undefined);
  const isAsBefore = (listing: Listing): boolean => {
    const [record, response] = [lister.find(listing, sample), listing.pages[0]?.exchange.response];
    return (
      record !== undefined &&
      response !== undefined &&
      !isCached(response) &&
      listDifferences(before, record).every(isAboutAnswer)
    );
  };
  const listing = before && (await whileWrong(() => lister.read(), isAsBefore, INDEX_PAUSES));
  const shown = listing && showMembers(listing, { shows: [sample] }, { samples: [], isLate: true });
  return (
    shown && {
      ...shown,
      title: `${describeRoute(lister.operation)} still lists a resource after it was deleted`,
      rule: "list",
      detail: "The list has it just as before the deletion, four seconds later too.",
      setUp: [sample.creation, deletion],
    }
  );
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

const isAboutAnswer = (pointer: string): boolean =>
  pointerSteps(pointer).some((key) => ABOUT_THE_ANSWER.test(key));

function listChanges(first: HttpResponse | undefined, second: HttpResponse | undefined): string[] {
  const [a, b] = [first, second].map((one) => tryParseJson(one?.body ?? "") ?? one?.body);
  return listDifferences(a, b).filter((pointer) => !isAboutAnswer(pointer));
}

/**
 * Any change may be the sign of a soft deletion, or of a new resource under the same id, but for
 * one that comes with every read, as that of a counter of views.
 */
function isUnchanged(before: HttpResponse, reads: readonly Exchange[]): boolean {
  const [earlier, last] = reads.slice(-2).map(({ response }) => response);
  const restless = listChanges(earlier, last).filter((pointer) => pointer !== "");
  return (
    before.status === last?.status &&
    listChanges(before, last).every((one) => restless.includes(one))
  );
}
