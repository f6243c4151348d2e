import { sameValue } from "../../data/values.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Bench } from "../probes/bench/bench.ts";
import { isKept } from "../probes/bench/compare-values.ts";
import type { Field } from "../probes/bench/fields.ts";
import type { Sample } from "../probes/bench/sample.ts";
import { makeTrio } from "../probes/bench/trio.ts";
import type { Writer } from "../probes/bench/writer.ts";
import { listStored, tryPlainValues } from "./behaviour/field-trials.ts";
import { findPatchEffects } from "./behaviour/patch-effects.ts";
import {
  chooseOthers,
  isHarmedByRepeat,
  showChange,
  writeAndSee,
} from "./behaviour/side-effects.ts";
import { nameField, nameInput } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";

/** Finds a write that changes more than it says: other fields, a sibling, or anything at all when it is repeated. */
export class WriteChangesMoreCheck implements Check {
  readonly id = "write-changes-more";
  readonly category = "behaviour";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    for (const writer of bench.changers) {
      const stored = listStored(await bench.share(tryPlainValues), writer);
      const subject = await bench.findSubject();
      if (subject === undefined) {
        return;
      }
      yield* findSiblingEffect(bench, writer, subject, stored);
      if (writer.operation.method === "PATCH") {
        yield* findPatchEffects(bench, writer);
      } else if (writer.operation.method === "PUT") {
        yield* findRepeatEffect(bench, writer, subject, stored);
      }
    }
  }
}

/** A sibling counts only where it takes the very values that the subject got, twice. */
async function* findSiblingEffect(
  bench: Bench,
  writer: Writer,
  subject: Sample,
  stored: readonly Field[],
): AsyncIterable<ProbeObservation> {
  const sibling = stored.length > 0 ? (await bench.share(makeTrio))[0]?.sample : undefined;
  const change = async (fields: readonly Field[]) => {
    const before = await sibling?.read(writer.reader);
    const write =
      before && (await writeAndSee(writer, subject, chooseOthers(bench, fields, before)));
    const after = write && (await sibling?.read(writer.reader));
    const spread = fields.filter(({ input }) =>
      write?.values.some(
        (one) =>
          one.input === input &&
          isKept(one.value, after?.show(input.key)) &&
          !sameValue(before?.show(input.key), after?.show(input.key)),
      ),
    );
    return before && write && after && { before, write, after, spread };
  };
  const first = await change(stored);
  bench.log.count("sibling", writer.operation.name, first !== undefined);
  const second = first?.spread.length ? await change(first.spread) : undefined;
  const input = second?.spread[0]?.input;
  if (first && second && input && sibling) {
    const { write, before, after } = second;
    const shown = showChange(write.exchange, [before, after], after.locate(input.key) ?? "", [
      subject.creation,
      sibling.creation,
      first.write.exchange,
    ]);
    yield {
      ...shown,
      title: `${describeRoute(writer.operation)} also changes another item`,
      cause: `${writer.reader?.path} sibling`,
      rule: "sibling",
      detail: `For ${nameInput(input)} of the other item, ${shown.detail}`,
    };
  }
}

async function* findRepeatEffect(
  bench: Bench,
  writer: Writer,
  sample: Sample,
  stored: readonly Field[],
): AsyncIterable<ProbeObservation> {
  const trials = await bench.share(tryPlainValues);
  const fields = [
    ...new Set([
      ...stored,
      ...trials.filter((one) => one.writer === writer).map(({ field }) => field),
    ]),
  ];
  const values = chooseOthers(bench, fields, await sample.read(writer.reader));
  const put = (await writeAndSee(writer, sample, values)) ?? (await writer.write([], { sample }));
  const repeat = async () => {
    const before = put?.isAccepted ? await sample.read(writer.reader) : undefined;
    const options = { sample, repeats: put?.exchange.testCase, name: "The same PUT again" };
    const again = before && (await writer.write([], options));
    const after = again?.isAccepted ? await sample.read(writer.reader) : undefined;
    return before && again && after && { before, again, after, changes: before.listChanges(after) };
  };
  const second = await repeat();
  bench.log.count("repeated write", writer.operation.name, second !== undefined);
  if (
    !put ||
    !second?.changes.some((pointer) =>
      isHarmedByRepeat(pointer, { ...second, put, fields }, new Set()),
    )
  ) {
    return;
  }
  const atReads = (await sample.read(writer.reader))?.listChanges(second.after) ?? second.changes;
  const third = await repeat();
  const atPatches = await listChangesOfPatch(bench, writer, sample);
  const pointer = second.changes.find(
    (one) =>
      third?.changes.includes(one) &&
      !atReads.includes(one) &&
      isHarmedByRepeat(one, { ...second, put, fields }, atPatches),
  );
  if (pointer !== undefined) {
    const shown = showChange(second.again.exchange, [second.before, second.after], pointer, [
      put.exchange,
    ]);
    yield {
      ...shown,
      title: `${describeRoute(writer.operation)} changes the item when it is repeated`,
      rule: "repeated-put",
      detail: `For ${nameField(pointer)}, ${shown.detail}`,
    };
  }
}

/** What a PATCH of one field changes besides that field is stamped on every write. */
async function listChangesOfPatch(
  bench: Bench,
  { reader }: Writer,
  sample: Sample,
): Promise<Set<string> | undefined> {
  const patcher = bench.changers.find(
    (one) => one.operation.method === "PATCH" && one.reader === reader,
  );
  const fields = patcher ? listStored(await bench.share(tryPlainValues), patcher).slice(0, 1) : [];
  const before = await sample.read(reader);
  const patch =
    patcher && before && (await writeAndSee(patcher, sample, chooseOthers(bench, fields, before)));
  const named = fields.map(({ input }) => before?.locate(input.key));
  return patch && new Set(before?.listChanges(patch.after).filter((one) => !named.includes(one)));
}
