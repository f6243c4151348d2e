import { normaliseName } from "../../../resources/words.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import { isKept } from "../../probes/bench/compare-values.ts";
import { listHarmlessMembers } from "../../probes/bench/field-values.ts";
import type { Field } from "../../probes/bench/fields.ts";
import type { Sample } from "../../probes/bench/sample.ts";

const MOST_TRIES = 4;

/**
 * Gives one more own item, or one of these, another value in a field than `shown`. The items are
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
  let target: Sample | undefined;
  for (const writer of model ? writers : []) {
    const field = model && writer.listFields(model).find(isNamed);
    if (field === undefined || (writer.isCreation && !field.isState)) {
      continue;
    }
    const { input, kind } = field;
    const values =
      kind === "choice" ? listHarmlessMembers(input.schema) : [bench.values.other(input, shown)];
    target ??= writer.isCreation ? undefined : await bench.makePlain();
    for (const value of values
      .filter((one) => one !== undefined && !isKept(one, shown))
      .slice(0, MOST_TRIES)) {
      const write =
        writer.isCreation || target
          ? await writer.write([{ input, value }], { sample: target })
          : undefined;
      if (write?.isAccepted) {
        return write.sample;
      }
    }
  }
  await bench.discard(target);
  return undefined;
}
