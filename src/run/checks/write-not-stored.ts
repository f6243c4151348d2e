import { groupBy } from "../../data/collections.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Bench } from "../probes/bench/bench.ts";
import { delayed } from "../probes/bench/sample.ts";
import type { Writer } from "../probes/bench/writer.ts";
import type { FieldTrial } from "./behaviour/field-trials.ts";
import { listStored, tryPlainValues, tryValues } from "./behaviour/field-trials.ts";
import type { Loss } from "./behaviour/lost-values.ts";
import { confirmLoss, seemsLost } from "./behaviour/lost-values.ts";
import { describeAnswerTo, nameInput, placeAt, quote } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";

/** For each operation. Each costs a second, for a read that may lag. */
const MOST_CONFIRMATIONS = 3;
const MOST_STATE_FIELDS = 3;
const STYLES = ["zero", "long", "scripts"] as const;

/** Finds a field of an accepted write that a later read lacks, or shows cut short or garbled. */
export class WriteNotStoredCheck implements Check {
  readonly id = "write-not-stored";
  readonly category = "behaviour";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    const trials = await tryAllValues(bench);
    const suspects = trials.filter((trial) => seemsLost(trial, trials, bench));
    await count(bench, trials, suspects);
    for (const [writer, ofWriter] of groupBy(suspects, (trial) => trial.writer)) {
      const firsts = [...groupBy(ofWriter, ({ field }) => field).values()].flatMap(
        ([first]) => first ?? [],
      );
      const target = await bench.makePlain();
      for (const trial of target ? firsts.slice(0, MOST_CONFIRMATIONS) : []) {
        const loss = target && (await confirmLoss(trial, target, bench));
        if (loss !== undefined) {
          yield describeLoss(trial, loss, `${writer.identify(trial.field.input)}`);
        }
      }
      await bench.discard(target);
    }
  }
}

async function tryAllValues(bench: Bench): Promise<FieldTrial[]> {
  const trials = [...(await bench.share(tryPlainValues))];
  const subject = await bench.findSubject();
  for (const writer of subject && !bench.plan.isSecondPath
    ? [bench.maker, ...bench.changers]
    : []) {
    if (writer.isCreation && bench.isCostly) {
      continue;
    }
    const stored = listStored(trials, writer);
    for (const style of writer.isCreation ? STYLES.slice(1) : STYLES) {
      trials.push(...(await tryValues(bench, writer, stored, style)));
    }
    trials.push(...(await tryStates(bench, writer)));
  }
  return trials;
}

/** A state may end all further writes, so it is tried on an item of its own. */
async function tryStates(bench: Bench, writer: Writer): Promise<FieldTrial[]> {
  const subject = await bench.findSubject();
  const states = subject ? writer.listFields(subject).filter(({ isState }) => isState) : [];
  const target = states.length > 0 && !writer.isCreation ? await bench.makePlain() : undefined;
  const trials: FieldTrial[] = [];
  for (const field of target || writer.isCreation ? states.slice(0, MOST_STATE_FIELDS) : []) {
    trials.push(...(await tryValues(bench, writer, [field], "plain", target)));
  }
  await bench.discard(target);
  return trials;
}

async function count(
  bench: Bench,
  trials: readonly FieldTrial[],
  suspects: readonly FieldTrial[],
): Promise<void> {
  const subject = bench.plan.isSecondPath ? undefined : await bench.findSubject();
  const judged = [...trials.filter(({ fate }) => fate === "kept"), ...suspects];
  for (const writer of [bench.maker, ...bench.changers]) {
    for (const field of subject ? writer.listFields(subject) : []) {
      const isJudged = judged.some((trial) => trial.field === field);
      bench.log.count("field", `${writer.operation.name} ${field.input.key}`, isJudged);
    }
  }
}

function describeLoss(
  { writer, field, style }: FieldTrial,
  loss: Loss,
  place: string,
): ProbeObservation {
  const { operation } = writer;
  const { sent, write, read, earlier } = loss;
  const [route, name, shown] = [
    describeRoute(operation),
    nameInput(field.input),
    read.show(field.input.key),
  ];
  const rule = style === "scripts" ? "garbled" : loss.fate;
  const value = { plain: "", zero: " when it is 0", long: " when it is long", scripts: "" }[style];
  const [title, habit] = {
    garbled: [
      `${route} garbles other scripts in ${name}`,
      "The server garbles texts in other scripts",
    ],
    cut: [`${route} cuts ${name} short`, "The server cuts values short, and does not say so"],
  }[rule as string] ?? [
    `${route} accepts ${name}, but does not store it${sent === false ? " when it is false" : value}`,
    `${route} accepts several fields, but does not store them`,
  ];
  const describe = (one: unknown): string =>
    style === "long" && typeof one === "string" ? `${one.length} characters` : quote(one);
  return {
    title: title ?? "",
    cause: `${place} ${rule}`,
    rule,
    ...placeAt(field.input, operation),
    detail: `${describeAnswerTo(write)} for ${describe(sent)}. ${describeRoute(read.exchange.operation)} then shows ${describe(shown)}.`,
    habits: [{ title: habit ?? "", fewestCauses: 2 }],
    exchange: write,
    after: [...earlier, write],
    example: delayed(read.exchange),
    symptom: (idOf) => ({
      kind: "stored",
      write: idOf(write),
      field: field.input.key,
      isStored: false,
    }),
  };
}
