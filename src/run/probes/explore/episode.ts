import type { Input } from "../../../resources/requests/inputs.ts";
import type { Exchange } from "../../checks/exchange.ts";
import type { Engine } from "../../engine.ts";
import type { RunContext } from "../../execute/context.ts";
import type { PreparedRequest } from "../../execute/prepared-request.ts";
import { Bench } from "../bench/bench.ts";
import type { BenchPlan } from "../bench/bench-plan.ts";
import type { Sample } from "../bench/sample.ts";
import type { Writer } from "../bench/writer.ts";
import type { Played, Setting } from "../player.ts";
import { Player } from "../player.ts";
import { ProbeValues } from "../probe-values.ts";
import { releaseProbed } from "../release.ts";
import { Variety } from "../variety/variety.ts";
import { drawValue } from "./draw-value.ts";

/** One valid request. Each seed stands for the value of its input. */
export interface Action {
  readonly accepted: PreparedRequest;
  readonly draws: readonly { readonly input: Input; readonly seed: number }[];
}

/** Requests in a row. With a plan, the first makes an item, and the others are about that item. */
export interface Episode {
  readonly plan: BenchPlan | undefined;
  readonly actions: readonly Action[];
}

const NAME = "Valid request with random values";

export function openVariety(accepted: PreparedRequest, context: RunContext): Variety {
  return new Variety(accepted, new ProbeValues(accepted, context), context);
}

/** Gives an exchange for each action that was sent, with the accepted writes before it. It removes what it makes. */
export async function playEpisode(
  { plan, actions }: Episode,
  engine: Engine,
): Promise<(Exchange | undefined)[]> {
  const { context } = engine;
  const bench = plan && new Bench(plan, engine);
  const player = new Player(engine);
  const played: (Played | undefined)[] = [];
  let sample: Sample | undefined;
  for (const { accepted, draws } of actions) {
    const variety = openVariety(accepted, context);
    const values = draws
      .map(({ input, seed }) => ({ input, value: drawValue(input, seed, variety, context.fresh) }))
      .filter(({ value }) => value !== undefined);
    if (bench === undefined) {
      const edit = () => variety.build(values);
      played.push(
        await player.play({
          operation: accepted.profile.operation,
          name: NAME,
          steps: [],
          values,
          edit,
        }),
      );
    } else if (played.length === 0) {
      const creation = await bench.maker.write(values, { name: NAME });
      sample = creation?.sample;
      played.push(creation);
    } else {
      played.push(sample && (await actOn(sample, bench.toWriter(accepted), values)));
    }
  }
  await bench?.close();
  await releaseProbed(player.lease, engine);
  const listWrites = (end: number): Exchange[] =>
    played
      .slice(0, end)
      .flatMap((one) => (one?.isAccepted && one.attempt.write !== undefined ? one.exchange : []));
  return played.map((one, index) => one && { ...one.exchange, after: listWrites(index) });
}

function actOn(
  sample: Sample,
  writer: Writer,
  values: readonly Setting[],
): Promise<Played | undefined> {
  const keepsKey = ({ input }: Setting): boolean =>
    input.kind === "parameter" || !writer.mayBeKey(input, sample);
  return writer.write(values.filter(keepsKey), { sample, name: NAME });
}

/** The episodes that lack one action before the last, or one value. */
export function* listSmaller({ plan, actions }: Episode): Iterable<Episode> {
  for (let index = 1; index < actions.length - 1; index++) {
    yield { plan, actions: actions.toSpliced(index, 1) };
  }
  for (const [index, action] of actions.entries()) {
    const fewer = action.draws.map((_, place) => action.draws.toSpliced(place, 1));
    for (const draws of fewer.length > 1 ? [[], ...fewer] : fewer) {
      yield { plan, actions: actions.with(index, { ...action, draws }) };
    }
  }
}
