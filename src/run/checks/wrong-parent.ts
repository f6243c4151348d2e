import { describeRoute } from "../../model/test-case.ts";
import { toAddress } from "../../policy/holdings.ts";
import { NOT_FOUND } from "../../policy/statuses.ts";
import { listAllFields, showsMark } from "../../resources/records.ts";
import { isSameItem } from "../evidence/item-keys.ts";
import type { BoundStep } from "../execute/prepared-request.ts";
import { isLongKey } from "../journal/owned-item.ts";
import type { Bench } from "../probes/bench/bench.ts";
import { isKept } from "../probes/bench/compare-values.ts";
import type { Sample } from "../probes/bench/sample.ts";
import { Snapshot } from "../probes/bench/snapshot.ts";
import { listStored, tryPlainValues } from "./behaviour/field-trials.ts";
import { chooseOthers } from "./behaviour/side-effects.ts";
import { describeAnswerTo } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";

/** An own item, and its path with another own parent in it. */
interface Misplaced {
  readonly sample: Sample;
  readonly steps: readonly BoundStep[];
}

type Proof = Omit<ProbeObservation, "title">;

/** Finds an item that can be read, changed or removed under another parent than its own. */
export class WrongParentCheck implements Check {
  readonly id = "wrong-parent";
  readonly category = "access-control";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    const { parents, reader, resource, isSecondPath } = bench.plan;
    if (parents.length === 0 || reader === undefined || isSecondPath) {
      return;
    }
    bench.log.count("resource", resource.id, false);
    const isOwn = parents.at(-1)?.standing === "own" && parents.at(-1)?.item?.kind === "make";
    const stranger = isOwn
      ? await bench.engine.steps.shareTwin(parents, { steps: [], depth: 0 })
      : undefined;
    const sample = stranger && (await bench.takeSpare());
    const own = await sample?.read(reader);
    if (!stranger || !sample || !own) {
      return;
    }
    const misplaced = { sample, steps: sample.steps.with(-2, stranger) };
    if (await isShared(misplaced, own, bench)) {
      return;
    }
    bench.log.count("resource", resource.id, true);
    const proofs = [
      await read(misplaced, bench),
      ...(await change(misplaced, bench)),
      await remove(misplaced, bench),
    ];
    for (const proof of proofs) {
      if (proof !== undefined) {
        yield {
          ...proof,
          title: `An item at ${resource.id} can be reached under another parent`,
          cause: resource.id,
        };
      }
    }
    await bench.discard(sample);
  }
}

/** Where both parents list the item, and it names neither, they are two ways to one collection. */
async function isShared(
  { sample, steps }: Misplaced,
  { record }: Snapshot,
  bench: Bench,
): Promise<boolean> {
  const lister = bench
    .listListers(sample)
    .find(({ accepted }) => accepted.steps.length === steps.length - 1);
  const listing = await lister?.under(steps.slice(0, -1)).read();
  const parentKey = String(sample.steps.at(-2)?.values.at(-1));
  const namesParent = listAllFields(record).some(
    ({ pointer, value }) => pointer !== "/id" && String(value) === parentKey,
  );
  return listing !== undefined && lister?.find(listing, sample) !== undefined && !namesParent;
}

async function read({ sample, steps }: Misplaced, bench: Bench): Promise<Proof | undefined> {
  const { reader: operation, resource } = bench.plan;
  const { holdings, journal } = bench.engine.context;
  const played =
    operation && (await sample.ask({ operation, steps, name: "Read under another parent" }));
  const shown = played?.isAccepted ? new Snapshot(played.exchange, resource.noun).record : {};
  const marks = bench.engine.context.fresh.listMarks(
    sample.writes.map(({ testCase }) => testCase.body),
  );
  const ownMarks = marks.filter(
    (mark) => holdings.get(sample.item.id)?.marks.includes(mark) || !holdings.isUsedMark(mark),
  );
  // The other parent may have an item of its own under the same short key.
  const hasOwnKey = isLongKey(sample.key) || holdings.isUnlikely(sample.key);
  const isSame =
    showsMark(shown, ownMarks) ||
    (hasOwnKey &&
      listAllFields(shown).some(({ value }) => String(value) === sample.key) &&
      isSameItem(sample.item, shown, [], []) &&
      Object.keys(shown).length > 1);
  // Where the other parent has nothing under that key, a write to it can only reach this item.
  if (isSame || NOT_FOUND.includes(played?.exchange.response?.status ?? 0)) {
    journal.record({ kind: "aliased", item: sample.item.id, address: toAddress(steps) });
  }
  if (!played || !isSame) {
    return undefined;
  }
  return {
    rule: "read",
    detail: `${describeAnswerTo(played.exchange)} under a second parent, and shows the item of the first.`,
    exchange: played.exchange,
    setUp: [sample.creation],
    after: [],
    symptom: { kind: "success" },
  };
}

async function change({ sample, steps }: Misplaced, bench: Bench): Promise<Proof[]> {
  const proofs: Proof[] = [];
  // A PUT that makes items would rightly make one under the other parent.
  for (const writer of bench.changers.filter(
    ({ accepted }) => accepted.profile.effect !== "create-item",
  )) {
    const stored = listStored(await bench.share(tryPlainValues), writer);
    const values = chooseOthers(bench, stored, await sample.read(writer.reader));
    const write =
      values.length > 0
        ? await writer.write(values, { sample, steps, name: "Change under another parent" })
        : undefined;
    const after = write?.isAccepted ? await sample.read(writer.reader) : undefined;
    const field = values.find(({ input, value }) => isKept(value, after?.show(input.key)))?.input
      .key;
    if (write && after && field !== undefined) {
      proofs.push({
        rule: "change",
        detail: `${describeAnswerTo(write.exchange)} under a second parent, and has changed the item of the first.`,
        exchange: write.exchange,
        setUp: [sample.creation],
        after: [write.exchange],
        example: after.exchange,
        symptom: (idOf) => ({ kind: "stored", write: idOf(write.exchange), field, isStored: true }),
      });
    }
  }
  return proofs;
}

async function remove({ sample, steps }: Misplaced, bench: Bench): Promise<Proof | undefined> {
  const { reader, resource } = bench.plan;
  const isOnItem =
    resource.remove && bench.engine.context.catalog.profile(resource.remove).isOnItem;
  const removal =
    resource.remove && isOnItem
      ? await sample.ask({ operation: resource.remove, steps, name: "Remove under another parent" })
      : undefined;
  const after =
    reader && removal?.isAccepted
      ? await sample.ask({ operation: reader, name: "Read an own item", after: [] })
      : undefined;
  if (removal?.isAccepted) {
    await bench.engine.presence.check(sample.item.id);
  }
  const status = after?.exchange.response?.status ?? 0;
  return removal && after && NOT_FOUND.includes(status)
    ? {
        rule: "removal",
        detail: `${describeAnswerTo(removal.exchange)} under a second parent. ${describeRoute(after.exchange.operation)} then gets ${status} under the first.`,
        exchange: removal.exchange,
        setUp: [sample.creation],
        after: [removal.exchange],
        example: after.exchange,
      }
    : undefined;
}
