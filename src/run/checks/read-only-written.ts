import { childPointer } from "../../data/pointer.ts";
import { describeRoute } from "../../model/test-case.ts";
import { mayLockItem } from "../../policy/field-words.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import { findFieldInput, findMediaType, toFieldInput } from "../../resources/requests/inputs.ts";
import { isIdInput } from "../../resources/requests/references.ts";
import { isReadOnly } from "../../schema/conjunction.ts";
import type { Schema } from "../../spec/schema.ts";
import { ANY } from "../../spec/schema.ts";
import type { Bench } from "../probes/bench/bench.ts";
import { isKept } from "../probes/bench/compare-values.ts";
import { classifyInput } from "../probes/bench/field-values.ts";
import type { Sample } from "../probes/bench/sample.ts";
import { unwrapKey } from "../probes/bench/shown-value.ts";
import type { Snapshot } from "../probes/bench/snapshot.ts";
import { writeMany } from "../probes/bench/write-many.ts";
import type { Write, Writer } from "../probes/bench/writer.ts";
import type { Setting } from "../probes/player.ts";
import { describeAnswerTo, nameInput, placeAt, quote } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";

const MOST_REQUESTS = 5;
const NAME = "Write with read-only properties";

interface Taking extends Setting {
  readonly write: Exchange;
  readonly read: Snapshot;
}

/** Finds a `readOnly` property that takes the value which a client sends. */
export class ReadOnlyWrittenCheck implements Check {
  readonly id = "read-only-written";
  readonly category = "access-control";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    for (const writer of bench.plan.isSecondPath ? [] : [bench.maker, ...bench.changers]) {
      const subject = await bench.findSubject();
      const plain = await subject?.read(writer.reader);
      const inputs = subject && plain ? listReadOnly(writer, subject, plain, bench) : [];
      if (!subject || !plain || inputs.length === 0) {
        continue;
      }
      const first = await writeReadOnly(bench, writer, subject, inputs, [plain]);
      // A counter or a time may have come to the first value by itself.
      const shown = [plain, ...first.map(({ read }) => read)];
      const second = await writeReadOnly(
        bench,
        writer,
        subject,
        first.map(({ input }) => input),
        shown,
      );
      for (const taking of first.filter(({ input }) => second.some((one) => one.input === input))) {
        yield describeTaking(writer, taking, bench);
      }
      if (first.length > 0 && !writer.isCreation) {
        await bench.discard(subject);
      }
    }
  }
}

/** Those of the body's schema, and those of the answer's that the body's does not have. */
function listReadOnly(writer: Writer, subject: Sample, plain: Snapshot, bench: Bench): Input[] {
  const { document } = bench.engine.context;
  const { validCase } = writer.accepted.template;
  const root = findMediaType(validCase, writer.operation)?.schema ?? ANY;
  const key = writer.listFields(subject)[0]?.input.key ?? "/x";
  const depth = key.split("/").length - unwrapKey(key, bench.plan.resource.noun).length;
  const holder = key.split("/").slice(0, depth).join("/");
  const declared = toPlainSchema(findFieldInput(root, holder, document).schema).properties;
  const properties: Record<string, Schema> = {
    ...toPlainSchema(plain.findRecordSchema(document)).properties,
    ...declared,
  };
  const inputs = Object.entries(declared && toPlainSchema(root).type !== "array" ? properties : {})
    .filter(([name, schema]) => isReadOnly(schema) && !mayLockItem(name))
    .map(([name, schema]) => toFieldInput(childPointer(holder, name), schema));
  // With another key, or that of another parent, the run would lose the item.
  const keys = subject.steps
    .slice(0, writer.isCreation ? -1 : undefined)
    .flatMap(({ values }) => values.map(String));
  const isKey = (input: Input): boolean =>
    keys.includes(String(plain.show(input.key))) &&
    (isIdInput(input) || typeof plain.show(input.key) === "string");
  return inputs.filter(
    (input) => !isKey(input) && (isIdInput(input) || classifyInput(input) !== undefined),
  );
}

function chooseUnseen(
  input: Input,
  shown: readonly Snapshot[],
  { isCreation }: Writer,
  { values, engine }: Bench,
): unknown {
  if (isIdInput(input)) {
    return engine.context.fresh.makeUnlikelyId(input.name, input.schema);
  }
  const [plain, ...later] = shown.map((one) => one.show(input.key));
  const near = typeof plain === "number" ? [plain, plain + 1, plain + 2] : [plain];
  // Of two values, an item that has taken one can only go back to the other.
  return (
    values.other(input, ...near, ...later) ??
    values.other(input, isCreation ? plain : (later.at(-1) ?? plain))
  );
}

async function writeReadOnly(
  bench: Bench,
  writer: Writer,
  subject: Sample,
  inputs: readonly Input[],
  shown: readonly Snapshot[],
): Promise<Taking[]> {
  const choose = (input: Input): unknown => chooseUnseen(input, shown, writer, bench);
  const sample = writer.isCreation ? undefined : subject;
  const write = (values: readonly Setting[]) =>
    writer.write(values, { sample, isWrong: true, name: NAME });
  const values = inputs.map((input) => ({ input, value: choose(input) }));
  const takings: Taking[] = [];
  const count = (input: Input, isJudged: boolean): void =>
    bench.log.count("field", `${writer.operation.name} ${input.key}`, isJudged);
  for (const input of inputs) {
    count(input, false);
  }
  for await (const accepted of writeMany(
    values,
    write,
    bench.isCostly && !sample ? 1 : MOST_REQUESTS,
  )) {
    const read = await accepted.sample?.read(writer.reader);
    for (const { input } of accepted.values) {
      count(input, read !== undefined);
    }
    takings.push(...listTakings(accepted, read));
    await bench.discard(sample ? undefined : accepted.sample);
  }
  subject.isTainted &&= takings.length > 0;
  return takings;
}

function listTakings({ values, exchange: write }: Write, read: Snapshot | undefined): Taking[] {
  return values.flatMap((one) =>
    read && isKept(one.value, read.show(one.input.key)) ? { ...one, write, read } : [],
  );
}

function describeTaking(
  writer: Writer,
  { input, value, write, read }: Taking,
  bench: Bench,
): ProbeObservation {
  const { operation } = writer;
  return {
    title: `${describeRoute(operation)} lets a client set the read-only ${nameInput(input)}`,
    cause: writer.identify(input),
    ...placeAt(input, operation),
    detail: `${describeAnswerTo(write)} for ${quote(value)}, and ${describeRoute(read.exchange.operation)} then shows that value.`,
    habits: [
      {
        title: `A client can set several read-only properties of ${bench.plan.resource.id}`,
        fewestCauses: 2,
      },
    ],
    exchange: write,
    after: [write],
    example: read.exchange,
    symptom: (idOf) => ({ kind: "stored", write: idOf(write), field: input.key, isStored: true }),
  };
}
