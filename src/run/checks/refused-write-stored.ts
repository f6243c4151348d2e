import { sameValue } from "../../data/values.ts";
import { describeRoute } from "../../model/test-case.ts";
import { isRefusalStatus } from "../../policy/statuses.ts";
import { showsMark } from "../../resources/records.ts";
import { isIdentityInput } from "../../resources/requests/fresh-formats.ts";
import { readInput, toParameterInput } from "../../resources/requests/inputs.ts";
import { toLiteral } from "../../scenario/fill-step.ts";
import { findIfMatch } from "../execute/preconditions.ts";
import type { Bench } from "../probes/bench/bench.ts";
import { isKept } from "../probes/bench/compare-values.ts";
import { listHarmlessMembers } from "../probes/bench/field-values.ts";
import type { Field } from "../probes/bench/fields.ts";
import type { Sample } from "../probes/bench/sample.ts";
import type { Snapshot } from "../probes/bench/snapshot.ts";
import { makeTrio } from "../probes/bench/trio.ts";
import type { Write, Writer } from "../probes/bench/writer.ts";
import type { Setting } from "../probes/player.ts";
import { listStored, tryPlainValues } from "./behaviour/field-trials.ts";
import { chooseOthers } from "./behaviour/side-effects.ts";
import { describeAnswerTo, nameInput, quote } from "./behaviour/words.ts";
import { listWrongValues } from "./behaviour/wrong-values.ts";
import type { Check, ProbeObservation } from "./check.ts";

const MOST_WRONG_VALUES = 5;
const MOST_STATES = 4;
const NAME = "Write that the server should refuse";

const isRefused = (write: Write | undefined): write is Write =>
  isRefusalStatus(write?.exchange.response?.status);

/** Finds a write that gets a 4xx, and changes the item or makes one all the same. */
export class RefusedWriteStoredCheck implements Check {
  readonly id = "refused-write-stored";
  readonly category = "behaviour";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    const subject = bench.plan.isSecondPath ? undefined : await bench.findSubject();
    if (subject === undefined) {
      return;
    }
    const trials = await bench.share(tryPlainValues);
    yield* findRefusedCreation(bench, subject);
    for (const writer of bench.changers) {
      yield* findRefusedChange(bench, writer, subject, listStored(trials, writer));
    }
    if (subject.isTainted) {
      await bench.discard(subject);
    }
  }
}

/** What may get a write refused: a wrong value, a sibling's name, a stale ETag, a state. */
async function listObstacles(bench: Bench, writer: Writer, subject: Sample): Promise<Setting[]> {
  const { fresh, document } = bench.engine.context;
  const fields = writer.listFields(subject).filter(({ input }) => !writer.mayBeKey(input, subject));
  const sibling = writer.isCreation
    ? undefined
    : (await bench.share(makeTrio))[0]?.exchange.testCase;
  const taken = fields
    .filter(({ input, kind }) => isIdentityInput(input) && (kind === "text" || kind === "address"))
    .map(({ input }) => ({ input, value: sibling && readInput(sibling, input) }));
  const condition = writer.isCreation ? undefined : findIfMatch(writer.operation);
  const states = fields
    .filter(
      ({ isState, kind }) => isState && kind === "choice" && !(writer.isCreation && bench.isCostly),
    )
    .flatMap(({ input }) =>
      listHarmlessMembers(input.schema)
        .toReversed()
        .map((value) => ({ input, value })),
    );
  return [
    ...listWrongValues(fields, fresh).slice(
      0,
      writer.isCreation && bench.isCostly ? 1 : MOST_WRONG_VALUES,
    ),
    ...taken.filter(({ value }) => value !== undefined).slice(0, 2),
    ...(condition ? [{ input: toParameterInput(condition, document), value: '"1"' }] : []),
    ...states.slice(0, writer.isCreation ? 1 : MOST_STATES),
  ];
}

async function* findRefusedChange(
  bench: Bench,
  writer: Writer,
  sample: Sample,
  stored: readonly Field[],
): AsyncIterable<ProbeObservation> {
  let current = stored.length > 0 ? await sample.read(writer.reader) : undefined;
  const attempt = async (obstacle: Setting) => {
    const before = current;
    const others = chooseOthers(
      bench,
      stored.filter(({ input }) => input !== obstacle.input),
      before,
    );
    const write = await writer.write([...others, obstacle], { sample, isWrong: true, name: NAME });
    current = write ? await sample.read(writer.reader) : before;
    const isTaken = ({ input, value }: Setting, after: Snapshot): boolean =>
      input.kind === "field" &&
      isKept(value, after.show(input.key)) &&
      !sameValue(before?.show(input.key), after.show(input.key));
    const after = current;
    const setting = after && write?.values.find((one) => isTaken(one, after));
    bench.log.count("operation", writer.operation.name, isRefused(write) && after !== undefined);
    sample.isTainted ||= setting !== undefined;
    return isRefused(write) && setting && after ? { write, setting, after } : undefined;
  };
  bench.log.count("operation", writer.operation.name, false);
  for (const obstacle of current ? await listObstacles(bench, writer, sample) : []) {
    const first = current && (await attempt(obstacle));
    // With no other field to show it, the wrong value itself is all there is, and it stays.
    const isAlone = first?.setting === obstacle;
    if (first && (isAlone || (await attempt(obstacle)))) {
      const { write, setting, after } = first;
      const field = setting.input.key;
      yield {
        title: `${describeRoute(writer.operation)} refuses a change, and makes it all the same`,
        cause: `${writer.reader?.path} change`,
        rule: "change",
        detail: `${describeAnswerTo(write.exchange)} for ${nameInput(obstacle.input)} = ${quote(obstacle.value)}. The item then has ${nameInput(setting.input)} = ${quote(after.show(field))} from that request.`,
        exchange: write.exchange,
        setUp: (await bench.share(makeTrio))
          .filter(
            ({ exchange }) =>
              typeof obstacle.value === "string" &&
              bench.engine.context.fresh.isUnlikely(obstacle.value) &&
              readInput(exchange.testCase, obstacle.input) === obstacle.value,
          )
          .map(({ exchange }) => exchange),
        after: [write.exchange],
        example: after.exchange,
        symptom: (idOf) => ({
          kind: "stored",
          write: idOf(write.exchange),
          field,
          isStored: true,
          isRefused: true,
        }),
      };
      return;
    }
  }
}

async function* findRefusedCreation(
  bench: Bench,
  subject: Sample,
): AsyncIterable<ProbeObservation> {
  const { maker, engine } = bench;
  const [lister] = bench.listListers(subject);
  const refusals: Write[] = [];
  for (const obstacle of lister ? await listObstacles(bench, maker, subject) : []) {
    const write = await maker.write([obstacle], { isWrong: true, name: NAME });
    await bench.discard(write?.sample);
    refusals.push(...(isRefused(write) ? [write] : []));
  }
  const listing = refusals.length > 0 ? await lister?.unchecked().read() : undefined;
  bench.log.count(
    "operation",
    maker.operation.name,
    listing !== undefined && lister?.find(listing, subject) !== undefined,
  );
  const stored = refusals.flatMap(({ exchange, values }) => {
    const { body, pathParams } = exchange.testCase;
    const marks = engine.context.fresh
      .listMarks([body, pathParams])
      .filter((mark) => !engine.context.holdings.isUsedMark(mark));
    const page = listing?.pages.find(({ records }) =>
      records.some((record) => showsMark(record, marks)),
    );
    const mark = marks.find((one) => page?.records.some((record) => showsMark(record, [one])));
    return page && mark ? [{ exchange, obstacle: values[0], page, mark }] : [];
  });
  for (const { exchange, obstacle, page, mark } of stored.slice(0, 1)) {
    yield {
      title: `${describeRoute(maker.operation)} refuses an item, and makes it all the same`,
      rule: "creation",
      detail: `${describeAnswerTo(exchange)} for ${obstacle && nameInput(obstacle.input)} = ${quote(obstacle?.value)}. ${describeRoute(page.exchange.operation)} then lists the item.`,
      exchange,
      after: [
        exchange,
        ...(listing?.pages.slice(0, listing.pages.indexOf(page)) ?? []).map((one) => one.exchange),
      ],
      example: page.exchange,
      symptom: (idOf) => ({
        kind: "content",
        shows: [toLiteral(mark)],
        lacks: [],
        refused: idOf(exchange),
      }),
    };
  }
}
