import { describeRoute } from "../../model/test-case.ts";
import { NOT_FOUND } from "../../policy/statuses.ts";
import { showsMark } from "../../resources/records.ts";
import type { Bench } from "../probes/bench/bench.ts";
import type { Sample } from "../probes/bench/sample.ts";
import { delayed, INDEX_PAUSES, whileWrong } from "../probes/bench/sample.ts";
import { makeWithAwkwardKey } from "./behaviour/awkward-key.ts";

import { showMembers } from "./behaviour/listed-items.ts";
import { findOwnList, mayBeHidden } from "./behaviour/own-list.ts";
import type { Check, ProbeObservation } from "./check.ts";

const SLOW_INDEX_PAUSES = [2, 2, 2];

/** A 202 promises the resource only for later, and a 204 does not say that there is one. */
const isMade = (sample: Sample | undefined): sample is Sample =>
  [200, 201].includes(sample?.creation.response?.status ?? 0);

/** Finds a resource that a read or its list lacks, after the server has said that it made it. */
export class MissingAfterCreateCheck implements Check {
  readonly id = "missing-after-create";
  readonly category = "crash";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    const sample = await bench.findSubject();
    if (!isMade(sample)) {
      return;
    }
    const unread = await findUnread(sample, bench);
    if (unread !== undefined) {
      yield unread;
      return;
    }
    yield* findUnlisted(sample, bench);
    const awkward = await makeWithAwkwardKey(sample, bench);
    // A server may make a key of its own from the text, so its answer has to show that it did not.
    const isKeyKept = awkward?.creation.response?.body.includes(`"${awkward.key}"`);
    const lost =
      isMade(awkward) && isKeyKept && awkward.key.includes(" ")
        ? await findUnread(awkward, bench)
        : undefined;
    if (lost !== undefined) {
      yield { ...lost, title: `${lost.title} with a space in its key`, rule: "awkward-key" };
    }
    await bench.discard(awkward);
  }
}

async function findUnread(
  sample: Sample,
  { plan, log }: Bench,
): Promise<ProbeObservation | undefined> {
  const { reader: operation } = plan;
  if (operation === undefined) {
    return undefined;
  }
  log.count("read", operation.name, true);
  const played = await whileWrong(
    () => sample.ask({ operation, name: "Read a new item" }),
    ({ exchange }) => NOT_FOUND.includes(exchange.response?.status ?? 0),
  );
  const { creation } = sample;
  return (
    played && {
      title: `${describeRoute(operation)} does not find a resource that was just made`,
      detail: `${describeRoute(creation.operation)} had answered ${creation.response?.status} a second before.`,
      exchange: delayed(played.exchange),
    }
  );
}

async function* findUnlisted(sample: Sample, bench: Bench): AsyncIterable<ProbeObservation> {
  const lister = findOwnList(sample, bench);
  if (lister === undefined) {
    return;
  }
  const first = await lister.read();
  const isListed = first !== undefined && lister.find(first, sample) !== undefined;
  const isJudged =
    isListed || (first?.hasEnded === true && !(await mayBeHidden(sample, first, lister, bench)));
  bench.log.count("list", lister.operation.name, isJudged);
  const lacksIt = (pauses: readonly number[]) =>
    whileWrong(
      () => lister.read(),
      (one) => !lister.find(one, sample),
      pauses,
    );
  const early = isJudged && !isListed ? await lacksIt(INDEX_PAUSES) : undefined;
  // A list that has the run's older items may only have a slow index.
  const mayBeSlow = early?.records.some((one) => showsMark(one, [bench.engine.context.fresh.mark]));
  const listing = mayBeSlow ? await lacksIt(SLOW_INDEX_PAUSES) : early;
  if (listing && (await lister.lacks(listing, sample))) {
    yield {
      title: `${describeRoute(lister.operation)} does not list a resource that was just made`,
      cause: `${lister.operation.name} list`,
      rule: "list",
      category: "behaviour",
      detail: `${describeRoute(sample.creation.operation)} had answered ${sample.creation.response?.status} over four seconds before.`,
      ...showMembers(listing, { lacks: [sample] }, { samples: [sample], isLate: true }),
    };
  }
}
