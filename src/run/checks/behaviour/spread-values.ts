import { normaliseName } from "../../../resources/words.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import { isKept } from "../../probes/bench/compare-values.ts";
import { listHarmlessMembers } from "../../probes/bench/field-values.ts";
import type { Field } from "../../probes/bench/fields.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import type { Writer } from "../../probes/bench/writer.ts";

const MOST_TRIES = 4;

/**
 * Gives one more own item another value in a field than `shown`. The items are
 * made alike in their state, and in what only a change can set. Gives the item.
 */
export async function spreadValues(
  bench: Bench,
  samples: readonly Sample[],
  names: readonly string[],
  shown: unknown,
): Promise<Sample | undefined> {
  const [model] = samples;
  const isNamed = ({ input }: Field): boolean =>
    names.map(normaliseName).includes(normaliseName(input.name));
  const writers = [
    bench.maker,
    ...bench.changers.filter(({ reader }) => reader === bench.maker.reader),
  ];
  for (const writer of writers) {
    const field = model && writer.listFields(model).find(isNamed);
    const sample =
      field && (field.isState || !writer.isCreation)
        ? await writeOther(bench, writer, field, shown)
        : undefined;
    if (sample !== undefined) {
      return sample;
    }
  }
  return undefined;
}

async function writeOther(
  bench: Bench,
  writer: Writer,
  { input, kind }: Field,
  shown: unknown,
): Promise<Sample | undefined> {
  const all =
    kind === "choice" ? listHarmlessMembers(input.schema) : [bench.values.other(input, shown)];
  const values = all.filter((one) => one !== undefined && !isKept(one, shown)).slice(0, MOST_TRIES);
  const sample = writer.isCreation ? undefined : await bench.makePlain();
  for (const value of writer.isCreation || sample ? values : []) {
    const write = await writer.write([{ input, value }], { sample });
    if (write?.isAccepted) {
      return write.sample;
    }
  }
  await bench.discard(sample);
  return undefined;
}
