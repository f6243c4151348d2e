import { toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import type { Fate } from "../../probes/bench/compare-values.ts";
import { isKept, judgeFate } from "../../probes/bench/compare-values.ts";
import type { FieldValues } from "../../probes/bench/field-values.ts";
import type { Field } from "../../probes/bench/fields.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import { whileWrong } from "../../probes/bench/sample.ts";
import { Snapshot } from "../../probes/bench/snapshot.ts";
import { makeTrio } from "../../probes/bench/trio.ts";
import { writeMany } from "../../probes/bench/write-many.ts";
import type { Write, Writer } from "../../probes/bench/writer.ts";

/** `zero` stands for the values that a careless `if (value)` drops. */
export type Style = "plain" | "zero" | "long" | "scripts";

/** One value that an accepted write had for one field, and what a read showed then. */
export interface FieldTrial {
  readonly writer: Writer;
  readonly field: Field;
  readonly style: Style;
  readonly sent: unknown;
  readonly fate: Fate;
  /** Whether the write's own answer showed the value. */
  readonly wasEchoed: boolean;
  readonly after: Snapshot;
}

const MOST_REQUESTS = 10;
const MOST_COSTLY_REQUESTS = 2;

export function chooseValue(
  values: FieldValues,
  field: Field,
  style: Style,
  shown: unknown,
): unknown {
  const { input, kind } = field;
  if (style === "plain") {
    return values.other(input, shown);
  }
  if (style === "zero") {
    return kind === "number" && toPlainSchema(input.schema).minimum === 0 && shown ? 0 : undefined;
  }
  const text = style === "long" ? values.long(input) : values.inOtherScripts(input);
  return kind === "text" ? text : undefined;
}

/** An item as the valid request makes it. `tryPlainValues` asks for this before its first write. */
export async function readPlain(bench: Bench): Promise<Snapshot | undefined> {
  return (await bench.findSubject())?.read(bench.maker.reader);
}

/** Writes each field with plain values, many at once, by each operation that has it. */
export async function tryPlainValues(bench: Bench): Promise<FieldTrial[]> {
  const { maker, changers } = bench;
  const trials: FieldTrial[] = [];
  const subject = await bench.findSubject();
  const plain = await bench.share(readPlain);
  for (const creation of plain ? await bench.share(makeTrio) : []) {
    trials.push(
      ...(await readTrials(creation, { writer: maker, style: "plain", before: plain }, bench)),
    );
  }
  for (const writer of changers) {
    const fields = subject ? writer.listFields(subject).filter(({ isState }) => !isState) : [];
    const first = await tryValues(bench, writer, fields, "plain");
    const second = await tryValues(
      bench,
      writer,
      first.map(({ field }) => field),
      "plain",
    );
    trials.push(...first, ...second);
  }
  return trials;
}

export async function tryValues(
  bench: Bench,
  writer: Writer,
  fields: readonly Field[],
  style: Style,
  target?: Sample,
): Promise<FieldTrial[]> {
  const subject = target ?? (await bench.findSubject());
  const isNeeded = fields.some(
    (field) => chooseValue(bench.values, field, style, true) !== undefined,
  );
  let before = isNeeded ? await subject?.read(writer.reader) : undefined;
  if (subject === undefined || before === undefined) {
    return [];
  }
  const values = fields
    .filter(({ input }) => style === "plain" || !writer.mayBeKey(input, subject))
    .map((field) => ({
      input: field.input,
      value: chooseValue(bench.values, field, style, before?.show(field.input.key)),
    }));
  const sample = writer.isCreation ? undefined : subject;
  const most = writer.isCreation && bench.isCostly ? MOST_COSTLY_REQUESTS : MOST_REQUESTS;
  const trials: FieldTrial[] = [];
  for await (const write of writeMany(values, (some) => writer.write(some, { sample }), most)) {
    trials.push(...(await readTrials(write, { writer, style, before }, bench)));
    if (writer.isCreation) {
      await bench.discard(write.sample);
    } else {
      before = trials.at(-1)?.after;
    }
  }
  return trials;
}

async function readTrials(
  { exchange, values, sample }: Write,
  { writer, style, before }: { writer: Writer; style: Style; before: Snapshot | undefined },
  bench: Bench,
): Promise<FieldTrial[]> {
  // A 202 promises the change only for later.
  if (sample === undefined || exchange.response?.status === 202) {
    return [];
  }
  let after: Snapshot | undefined;
  const isUnchanged = (read: Snapshot): boolean =>
    !writer.isCreation &&
    values.length > 1 &&
    !values.some(({ input, value }) => isKept(value, read.show(input.key)));
  await whileWrong(async () => (after = await sample.read(writer.reader)), isUnchanged);
  const [read, answer] = [after, new Snapshot(exchange, bench.plan.resource.noun)];
  const fields = writer.listFields(sample);
  return values.flatMap(({ input, value: sent }) => {
    const field = fields.find((one) => one.input === input);
    const usual = before?.show(input.key);
    // A value that the item would have had anyway tells nothing.
    if (read === undefined || field === undefined || isKept(sent, usual)) {
      return [];
    }
    const fate = judgeFate(sent, read.show(input.key), usual);
    const wasEchoed = isKept(sent, answer.show(input.key));
    return [{ writer, field, style, sent, fate, wasEchoed, after: read }];
  });
}

/** The fields that an operation has been seen to store. */
export function listStored(trials: readonly FieldTrial[], writer: Writer): Field[] {
  const stored = trials.filter((one) => one.writer === writer && one.fate === "kept");
  return [...new Set(stored.map(({ field }) => field))];
}
