import { getOrPut } from "../../../data/collections.ts";
import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { sameValue } from "../../../data/values.ts";
import { describeRoute } from "../../../model/test-case.ts";
import { holdsMark } from "../../../resources/records.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { readInput } from "../../../resources/requests/inputs.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import { isKept } from "../../probes/bench/compare-values.ts";
import type { Field } from "../../probes/bench/fields.ts";
import type { Sample } from "../../probes/bench/sample.ts";
import { unwrapKey } from "../../probes/bench/shown-value.ts";
import type { Snapshot } from "../../probes/bench/snapshot.ts";
import { makeTrio } from "../../probes/bench/trio.ts";
import type { Writer } from "../../probes/bench/writer.ts";
import type { ProbeObservation } from "../check.ts";
import type { Exchange } from "../exchange.ts";
import { listStored, readPlain, tryPlainValues } from "./field-trials.ts";
import type { SeenWrite } from "./side-effects.ts";
import { chooseOthers, showChange, writeAndSee } from "./side-effects.ts";
import { nameInput } from "./words.ts";

const MOST_SINGLE_FIELDS = 6;

/** A field that lost the run's value at a PATCH of another. */
interface Casualty {
  readonly field: Field;
  readonly named: Field;
  readonly setUp: readonly Exchange[];
  readonly before: Snapshot;
  readonly patch: SeenWrite;
}

/**
 * Patches one field at a time. Only the fields that hold the run's own values are judged, so
 * stamps, counters and whatever else the server works out are not.
 */
export async function* findPatchEffects(
  bench: Bench,
  writer: Writer,
): AsyncIterable<ProbeObservation> {
  const trials = await bench.share(tryPlainValues);
  const stored = listStored(trials, writer);
  const ofCreation = writer.reader === bench.maker.reader ? listStored(trials, bench.maker) : [];
  const sample =
    (ofCreation.length > 0 ? (await bench.share(makeTrio))[1]?.sample : undefined) ??
    (await bench.findSubject());
  const watched = [...stored, ...ofCreation];
  const isJudged =
    sample !== undefined &&
    stored.length > 0 &&
    new Set(watched.map(({ input }) => writer.identify(input))).size > 1;
  bench.log.count("partial change", writer.operation.name, isJudged);
  const byField = new Map<string, Casualty[]>();
  const texts = stored.toSorted((a, b) => Number(b.kind === "text") - Number(a.kind === "text"));
  const patcher = sample && new Patcher(bench, writer, sample, stored, watched);
  for (const named of isJudged ? texts.slice(0, MOST_SINGLE_FIELDS) : []) {
    const first = (await patcher?.patch(named)) ?? [];
    // What only the creation sets cannot be lost twice by one item.
    const again = first.some(({ field }) => stored.includes(field))
      ? await patcher?.patch(named)
      : first;
    for (const casualty of first.filter(
      ({ field }) => !stored.includes(field) || again?.some((one) => one.field === field),
    )) {
      getOrPut(byField, writer.identify(casualty.field.input), () => []).push(casualty);
    }
  }
  const proved = [...byField.values()].flatMap((all) => (isNoRule(all) ? all.slice(0, 1) : []));
  for (const { field, named, setUp, before, patch } of proved.slice(0, 1)) {
    const pointer = before.locate(field.input.key) ?? "";
    const shown = showChange(patch.exchange, [before, patch.after], pointer, setUp);
    yield {
      ...shown,
      title: `${describeRoute(writer.operation)} changes fields that it does not name`,
      rule: "unnamed-field",
      // Operations that reset one field of a shared schema most likely share their code.
      cause: field.input.schema.$pointer,
      detail: `A change of ${nameInput(named.input)} also changes ${nameInput(field.input)}: ${shown.detail}`,
    };
  }
}

/** One field may reset another by a rule, as a new address does `verified`. Free text resets no data. */
function isNoRule(casualties: readonly Casualty[]): boolean {
  const triggers = new Set(casualties.map(({ named }) => named));
  return (
    triggers.size > 1 ||
    casualties.some(
      ({ named, field }) =>
        named.kind === "text" && !["flag", "choice", "moment"].includes(field.kind),
    )
  );
}

class Patcher {
  private current: Snapshot | undefined;
  private filling: SeenWrite | undefined;

  constructor(
    private readonly bench: Bench,
    private readonly writer: Writer,
    private readonly sample: Sample,
    private readonly stored: readonly Field[],
    private readonly watched: readonly Field[],
  ) {}

  async patch(named: Field): Promise<Casualty[]> {
    const { bench, writer, sample } = this;
    if (this.current === undefined) {
      // A field that is reset to its default shows that only if it had another value.
      const plain = await bench.share(readPlain);
      this.filling = await writeAndSee(writer, sample, chooseOthers(bench, this.stored, plain));
      this.current = this.filling?.after;
    }
    const [before, filling] = [this.current, this.filling];
    const patch =
      before && (await writeAndSee(writer, sample, chooseOthers(bench, [named], before)));
    if (!before || !patch || !filling) {
      return [];
    }
    const setUp = [sample.creation, filling.exchange];
    const lost = this.watched.filter(({ input }) => this.isLost(input, setUp, before, patch));
    this.current = lost.length > 0 ? undefined : patch.after;
    return lost.map((field) => ({ field, named, setUp, before, patch }));
  }

  private isLost(
    input: Input,
    setUp: readonly Exchange[],
    before: Snapshot,
    patch: SeenWrite,
  ): boolean {
    const { bench } = this;
    const [from, to] = [before.show(input.key), patch.after.show(input.key)];
    const isOurs = setUp.some(({ testCase }) => {
      const sent = readInput(testCase, input);
      return sent !== undefined && isKept(sent, from);
    });
    // An object may be replaced as a whole, and a field may be worked out from the named one.
    const steps = pointerSteps(input.key);
    const top = steps.slice(
      0,
      steps.length - unwrapKey(input.key, bench.plan.resource.noun).length + 1,
    );
    const { body } = patch.exchange.testCase;
    const isDerived = holdsMark(to, bench.engine.context.fresh.listMarks(body));
    return isOurs && !sameValue(from, to) && valueUnder(body, top) === undefined && !isDerived;
  }
}
