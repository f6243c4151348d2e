import { pointerSteps } from "../../../data/pointer.ts";
import { isNumeric } from "../../../data/values.ts";
import { describeRoute } from "../../../model/test-case.ts";
import { namesSecret, namesStamp } from "../../../policy/field-words.ts";
import { readField } from "../../../resources/records.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import { readInput } from "../../../resources/requests/inputs.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import { isKept, readMoment } from "../../probes/bench/compare-values.ts";
import type { Field } from "../../probes/bench/fields.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import { whileWrong } from "../../probes/bench/sample.ts";
import type { Snapshot } from "../../probes/bench/snapshot.ts";
import type { Write, Writer } from "../../probes/bench/writer.ts";
import type { Setting } from "../../probes/player.ts";
import type { ProbeObservation } from "../check.ts";
import type { Exchange } from "../exchange.ts";
import { quote } from "./words.ts";

/** An accepted change, and a read that has caught up with it. */
export interface SeenWrite extends Write {
  readonly after: Snapshot;
}

/** Gives these fields other values than `before` shows. */
export function chooseOthers(
  bench: Bench,
  fields: readonly Field[],
  before: Snapshot | undefined,
): Setting[] {
  return fields.flatMap(({ input }) => {
    const value = bench.values.other(input, before?.show(input.key));
    return value === undefined ? [] : [{ input, value }];
  });
}

/** Nothing unless the write is accepted, and a read shows one of its values. */
export async function writeAndSee(
  writer: Writer,
  sample: Sample,
  values: readonly Setting[],
): Promise<SeenWrite | undefined> {
  const write = values.length > 0 ? await writer.write(values, { sample }) : undefined;
  if (!write?.isAccepted) {
    return undefined;
  }
  let after: Snapshot | undefined;
  const lags = (read: Snapshot): boolean =>
    !values.some(({ input, value }) => isKept(value, read.show(input.key)));
  const neverShown = await whileWrong(async () => (after = await sample.read(writer.reader)), lags);
  return after && !neverShown ? { ...write, after } : undefined;
}

export function showChange(
  write: Exchange,
  [before, after]: readonly [Snapshot, Snapshot],
  pointer: string,
  setUp: readonly Exchange[],
): Omit<ProbeObservation, "title"> {
  const [from, to] = [before, after].map(({ answer }) => quote(readField(answer, pointer)));
  return {
    detail: `${describeRoute(after.exchange.operation)} shows ${from} before it, and ${to} after it.`,
    exchange: write,
    setUp,
    after: [before.exchange, write],
    example: after.exchange,
    symptom: (idOf) => ({ kind: "changed", since: idOf(before.exchange), pointer }),
  };
}

/**
 * Whether a field that changed at a repeated PUT is no stamp. `restless` has the places that change
 * at a read or at a PATCH, where the item has one.
 */
export function isHarmedByRepeat(
  pointer: string,
  {
    before,
    after,
    put,
    fields,
  }: { before: Snapshot; after: Snapshot; put: Write; fields: readonly Field[] },
  restless: ReadonlySet<string> | undefined,
): boolean {
  const [from, to] = [before, after].map(({ answer }) => readField(answer, pointer));
  const field = fields.find(({ input }) => before.locate(input.key) === pointer);
  const sent = field && readInput(put.exchange.testCase, field.input);
  if (namesStamp(pointer) || namesSecret(pointer) || restless?.has(pointer)) {
    return false;
  }
  if (sent !== undefined) {
    const isAddedUp =
      isNumeric(sent) && Number(sent) > 1 && Number(to) - Number(from) === Number(sent);
    return isKept(sent, from) || isAddedUp;
  }
  // A server may count its writes, or keep a log of them, under any name.
  const mayBeStamp =
    !Number.isNaN(readMoment(to)) ||
    /count|total|log|audit|event/i.test(pointerSteps(pointer).join());
  const growsByMark =
    typeof to === "string" && to.startsWith(`${from}`) && ANY_MARK.test(to.slice(`${from}`.length));
  return typeof to === "boolean" || growsByMark || (restless !== undefined && !mayBeStamp);
}
