import { readInput } from "../../../resources/requests/inputs.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import { isProvedValid } from "../../probes/bench/field-values.ts";
import type { Sample } from "../../probes/bench/sample.ts";

const ENDING = " a";
const NAME = "Make an item with a space in its key";

/** Nothing unless the client chooses the key, as it did for `usual`, and the schema allows a space. */
export async function makeWithAwkwardKey(usual: Sample, bench: Bench): Promise<Sample | undefined> {
  const { maker, plan, engine } = bench;
  const { testCase } = usual.creation;
  const input = maker.accepted.assignments.find(
    (one) => readInput(testCase, one.input) === usual.key,
  )?.input;
  const isChosen =
    input !== undefined && engine.context.fresh.listMarks(usual.key)[0] === usual.key;
  if (
    !isChosen ||
    bench.isCostly ||
    plan.isSecondPath ||
    !isProvedValid(input.schema, usual.key + ENDING)
  ) {
    return undefined;
  }
  const isInPath = input.kind === "parameter" && input.parameter.in === "path";
  const value = `${engine.context.fresh.make("text", {})}${ENDING}`;
  const write = isInPath
    ? await maker.write([], { name: NAME, keySuffix: ENDING })
    : await maker.write([{ input, value }], { name: NAME });
  return write?.sample;
}
