import { STATES_CONDITION } from "../../../policy/field-words.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import { findMediaType } from "../../../resources/requests/inputs.ts";
import { findWriteOnly, isReadOnly } from "../../../schema/conjunction.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import type { Fate } from "../../probes/bench/compare-values.ts";
import { isBlank, isKept, judgeFate } from "../../probes/bench/compare-values.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import { whileWrong } from "../../probes/bench/sample.ts";
import type { Snapshot } from "../../probes/bench/snapshot.ts";
import type { Writer } from "../../probes/bench/writer.ts";
import type { Exchange } from "../exchange.ts";
import type { FieldTrial } from "./field-trials.ts";
import { chooseValue, listStored } from "./field-trials.ts";

/** A value that was lost once more, when it was written by itself to a new item. */
export interface Loss {
  readonly fate: Fate;
  readonly sent: unknown;
  readonly earlier: readonly Exchange[];
  readonly write: Exchange;
  readonly read: Snapshot;
}

const LOSSES: readonly Fate[] = ["missing", "cut", "garbled"];

/** Whether a value was lost, though something shows that the server is meant to keep it. */
export function seemsLost(trial: FieldTrial, all: readonly FieldTrial[], bench: Bench): boolean {
  const { writer, field, style, fate, wasEchoed } = trial;
  const same = all.filter(
    (one) => one.writer.identify(one.field.input) === writer.identify(field.input),
  );
  const mine = same.filter((one) => one.writer === writer && one.style === "plain");
  const isKeptHere = mine.some((one) => one.fate === "kept");
  if (!LOSSES.includes(fate) || STATES_CONDITION.test(field.input.description)) {
    return false;
  }
  if (style !== "plain" || fate !== "missing") {
    return isKeptHere || (field.kind === "list" && wasEchoed);
  }
  // One value that is taken and another that is not may be a rule, unless the other is `false`.
  if (isKeptHere || mine.some((one) => one.fate === "reworked")) {
    return trial.sent === false;
  }
  return (
    (same.some((one) => one.fate === "kept" && one.field.kind === field.kind) &&
      !mayServeAnotherEnd(writer, all, bench)) ||
    (wasEchoed && isShownByRead(trial, bench)) ||
    isPromised(trial, all, bench)
  );
}

/** An operation that borrows the item's schema, and stores none of its fields, is there for something else. */
function mayServeAnotherEnd(
  writer: Writer,
  all: readonly FieldTrial[],
  { maker, changers }: Bench,
): boolean {
  const locate = ({ accepted, operation }: Writer): string | undefined =>
    findMediaType(accepted.template.validCase, operation)?.schema.$pointer;
  const isBorrowed = [maker, ...changers].some(
    (one) => one !== writer && locate(one) === locate(writer),
  );
  return isBorrowed && listStored(all, writer).length === 0;
}

/** An answer to a write may repeat all that it was sent. */
function isShownByRead({ after, field }: FieldTrial, { engine }: Bench): boolean {
  const schema = after.findSchema(field.input.key, engine.context.document);
  return schema === undefined
    ? after.show(field.input.key) !== undefined
    : !isReadOnly(schema) && findWriteOnly(schema) === undefined;
}

/**
 * Whether the document alone says that the field is kept: the read declares it, the write takes it
 * on purpose, and the operation keeps most of its fields.
 */
function isPromised(trial: FieldTrial, all: readonly FieldTrial[], bench: Bench): boolean {
  const { writer, field, after } = trial;
  const { document } = bench.engine.context;
  const { key, schema: written } = field.input;
  const [schema, shown] = [after.findSchema(key, document), after.show(key)];
  const properties = Object.values(
    toPlainSchema(after.findRecordSchema(document)).properties ?? {},
  );
  // A schema that serves both ways, and marks nothing, also has the fields that only the server sets.
  const isMeantForWrites = schema?.$pointer !== written.$pointer || properties.some(isReadOnly);
  const tried = new Set(all.filter((one) => one.writer === writer).map((one) => one.field));
  // A text may have to be one of a few words that the document does not list, as may a list's members.
  const mayBeUnknownWord =
    (field.kind === "text" && !isBlank(shown) && !ANY_MARK.test(`${shown}`)) ||
    (field.kind === "list" && ANY_MARK.test(`${trial.sent}`));
  return (
    schema !== undefined &&
    isShownByRead(trial, bench) &&
    isMeantForWrites &&
    !field.mayBeUnknown &&
    !field.isState &&
    !mayBeUnknownWord &&
    2 * listStored(all, writer).length >= tried.size
  );
}

/** A long text need only be a little longer than what was left of the first. */
function chooseAgain(
  { field, style, fate, after }: FieldTrial,
  shown: unknown,
  { values }: Bench,
): unknown {
  const cutAt = fate === "cut" ? String(after.show(field.input.key)).length : undefined;
  return style === "long"
    ? values.long(field.input, cutAt)
    : chooseValue(values, field, style, shown);
}

/** Writes the field alone, since another field of the same write may have overruled it. */
export async function confirmLoss(
  trial: FieldTrial,
  target: Sample,
  bench: Bench,
): Promise<Loss | undefined> {
  const { writer, field } = trial;
  const { input } = field;
  const sample = writer.isCreation ? undefined : target;
  const earlier: Exchange[] = [];
  let before = (await target.read(writer.reader))?.show(input.key);
  // The item must first have another value than the one that is lost.
  if (sample !== undefined && !trial.sent && (isKept(trial.sent, before) || isBlank(before))) {
    const value = bench.values.other(input, trial.sent);
    const write = await writer.write([{ input, value }], { sample });
    before = (await sample.read(writer.reader))?.show(input.key);
    if (!write?.isAccepted || !isKept(value, before)) {
      return undefined;
    }
    earlier.push(write.exchange);
  }
  const sent = trial.sent ? chooseAgain(trial, before, bench) : trial.sent;
  const write =
    sent === undefined || isKept(sent, before)
      ? undefined
      : await writer.write([{ input, value: sent }], { sample });
  const written = write?.isAccepted ? write.sample : undefined;
  const judge = (read: Snapshot): Fate => judgeFate(sent, read.show(input.key), before);
  const read =
    written &&
    (await whileWrong(
      () => written.read(writer.reader),
      (one) => LOSSES.includes(judge(one)),
    ));
  if (writer.isCreation) {
    await bench.discard(written);
  }
  return write && read && { fate: judge(read), sent, earlier, write: write.exchange, read };
}
