import { describeRoute } from "../../model/test-case.ts";
import { toParameterInput } from "../../resources/requests/inputs.ts";
import type { Operation } from "../../spec/document.ts";
import { findIfMatch } from "../execute/preconditions.ts";
import type { Bench } from "../probes/bench/bench.ts";
import { findAccepted } from "../probes/bench/bench-plan.ts";
import { isKept } from "../probes/bench/compare-values.ts";
import type { Sample } from "../probes/bench/sample.ts";
import { whileWrong } from "../probes/bench/sample.ts";
import type { Snapshot } from "../probes/bench/snapshot.ts";
import type { Setting } from "../probes/player.ts";
import { listStored, tryPlainValues } from "./behaviour/field-trials.ts";
import type { SeenWrite } from "./behaviour/side-effects.ts";
import { chooseOthers, writeAndSee } from "./behaviour/side-effects.ts";
import { describeAnswerTo, placeAt } from "./behaviour/words.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { Exchange } from "./exchange.ts";

const NAME = "Write with a stale If-Match";

/** An ETag that an item had, and the change that gave it another. */
interface Staleness {
  readonly condition: Setting;
  readonly read: Snapshot;
  readonly change: SeenWrite;
}

/** Finds a write that is carried out, though its `If-Match` has an ETag that the item no longer has. */
export class PreconditionIgnoredCheck implements Check {
  readonly id = "precondition-ignored";
  readonly category = "behaviour";
  readonly needs = ["writes"] as const;

  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    const { reader, resource, isSecondPath } = bench.plan;
    for (const writer of bench.changers.filter(({ operation }) => findIfMatch(operation))) {
      const sample = await bench.findSubject();
      const stale = sample && (await outdate(bench, sample, writer.operation, writer.reader));
      const stored = listStored(await bench.share(tryPlainValues), writer);
      // A server may accept a stale write that changes nothing.
      const values = chooseOthers(bench, stored, stale?.change.after);
      const write =
        stale && values.length > 0
          ? await writer.write([...values, stale.condition], { sample, name: NAME })
          : undefined;
      const after = write?.isAccepted ? await sample?.read(writer.reader) : undefined;
      bench.log.count("operation", writer.operation.name, write !== undefined);
      if (
        stale &&
        write &&
        values.some(({ input, value }) => isKept(value, after?.show(input.key)))
      ) {
        yield describe(write.exchange, stale, resource.id);
      }
    }
    const removal = isSecondPath ? undefined : findAccepted(resource.remove, bench.engine)?.profile;
    if (removal?.isOnItem && findIfMatch(removal.operation)) {
      yield* this.probeRemoval(bench, removal.operation, reader);
    }
  }

  private async *probeRemoval(
    bench: Bench,
    operation: Operation,
    reader: Operation | undefined,
  ): AsyncIterable<ProbeObservation> {
    const sample = bench.changers.length > 0 ? await bench.takeSpare() : undefined;
    const stale = sample && (await outdate(bench, sample, operation, reader));
    const played =
      stale && (await sample?.ask({ operation, name: NAME, values: [stale.condition] }));
    bench.log.count("operation", operation.name, played !== undefined);
    if (
      sample &&
      stale &&
      played?.isAccepted &&
      !(await whileWrong(
        () => sample.read(reader),
        () => true,
      ))
    ) {
      yield describe(played.exchange, stale, bench.plan.resource.id);
    }
    await bench.discard(sample);
  }
}

async function outdate(
  bench: Bench,
  sample: Sample,
  operation: Operation,
  reader: Operation | undefined,
): Promise<Staleness | undefined> {
  const trials = await bench.share(tryPlainValues);
  const parameter = findIfMatch(operation);
  const writer = bench.changers.find(
    (one) => one.reader === reader && listStored(trials, one).length > 0,
  );
  const read = await sample.read(reader);
  const [etag, source] = [read?.etag, read?.exchange.sent];
  if (!writer || !read || !etag || !source || !parameter) {
    return undefined;
  }
  const change = await writeAndSee(
    writer,
    sample,
    chooseOthers(bench, listStored(trials, writer), read),
  );
  const input = toParameterInput(parameter, bench.engine.context.document);
  const condition = { input, value: etag, origin: { value: etag, source, from: "etag" } };
  return change?.after.etag && change.after.etag !== etag ? { condition, read, change } : undefined;
}

function describe(
  exchange: Exchange,
  { condition, read, change }: Staleness,
  resource: string,
): ProbeObservation {
  return {
    title: `${describeRoute(exchange.operation)} obeys a stale If-Match`,
    cause: resource,
    ...placeAt(condition.input, exchange.operation),
    detail: `The item's ETag had gone from ${read.etag} to ${change.after.etag}. With the first, ${describeAnswerTo(exchange)}, and was carried out.`,
    exchange,
    setUp: [read.exchange, change.exchange],
    after: [],
    symptom: { kind: "success" },
  };
}
