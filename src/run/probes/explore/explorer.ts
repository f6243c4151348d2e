import { setImmediate as nextTurn } from "node:timers/promises";
import { tryParseJson } from "../../../data/json.ts";
import type { Random } from "../../../data/random.ts";
import { createRandom, pick } from "../../../data/random.ts";
import { isContainer } from "../../../data/values.ts";
import { describeRoute } from "../../../model/test-case.ts";
import { findDanger, onlyReads } from "../../../policy/dangers.ts";
import { nameInput } from "../../checks/behaviour/words.ts";
import type { Exchange } from "../../checks/exchange.ts";
import { isCrash } from "../../checks/support/documented-answer.ts";
import type { Engine } from "../../engine.ts";
import { withoutVaryingText } from "../../execute/crash-log.ts";
import type { PreparedRequest } from "../../execute/prepared-request.ts";
import type { Inspection } from "../../findings/inspection.ts";
import type { BenchPlan } from "../bench/bench-plan.ts";
import { findAccepted, listLists, withLiveParents } from "../bench/bench-plan.ts";
import type { Action, Episode } from "./episode.ts";
import { listSmaller, openVariety, playEpisode } from "./episode.ts";

const LONGEST_EPISODE = 7;
const MOST_DRAWS = 5;
const MOST_SHRINKING_PLAYS = 40;
const DEEPEST_SHAPE = 3;
const SENDER = "explore";

/** A resource with the requests about its items, or one read by itself. */
interface Ground {
  readonly plan: BenchPlan | undefined;
  readonly requests: readonly PreparedRequest[];
}

/** Plays random valid requests in random orders, and goes on from those that brought something new. */
export class Explorer {
  private readonly random: Random;
  private readonly weights = new Map<PreparedRequest, number>();
  private readonly answers = new Set<string>();
  private readonly faults = new Set<string>();
  private readonly promising: { ground: Ground; episode: Episode }[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly inspection: Inspection,
    seed: number,
  ) {
    this.random = createRandom(seed, engine.context.run.shard);
  }

  /** One episode at a time, so that a seed repeats a run as far as the server does. */
  async run(plans: readonly BenchPlan[], seconds: number, onEpisode: () => void): Promise<void> {
    const end = performance.now() + seconds * 1000;
    const grounds = await this.listGrounds(plans);
    for (const { exchange } of this.inspection.sightings.list()) {
      this.faults.add(describeCrash(exchange));
    }
    while (
      grounds.length > 0 &&
      performance.now() < end &&
      this.engine.context.client.stopped === undefined
    ) {
      const earlier = this.random() < 0.4 ? pick(this.promising, this.random) : undefined;
      const ground =
        earlier?.ground ??
        this.pickWeighted(grounds, ({ requests }) => Math.max(...requests.map(this.weigh)));
      await this.explore(ground, this.extend(ground, earlier?.episode.actions ?? []));
      onEpisode();
      // An episode that is held back waits for nothing, and would keep a signal from being seen.
      await nextTurn();
    }
  }

  private async listGrounds(planned: readonly BenchPlan[]): Promise<Ground[]> {
    const { engine } = this;
    const reached = engine.context.document.operations.flatMap(
      (one) => findAccepted(one, engine) ?? [],
    );
    const grounds: Ground[] = reached
      .filter(({ profile }) => onlyReads(profile) && findDanger(profile) === null)
      .map((request) => ({ plan: undefined, requests: [request] }));
    for (const one of planned.filter(({ isSecondPath }) => !isSecondPath)) {
      const plan = await withLiveParents(one, engine);
      const onItem = reached.filter(
        ({ profile }) => profile.steps.at(-1)?.resource.id === one.resource.id,
      );
      const requests = [...onItem, ...listLists(one, engine)];
      grounds.push(...(plan && requests.length > 0 ? [{ plan, requests }] : []));
    }
    return grounds;
  }

  private extend({ plan, requests }: Ground, start: readonly Action[]): Episode {
    const actions = plan === undefined ? [] : start.slice(0, LONGEST_EPISODE - 1);
    if (plan !== undefined && actions.length === 0) {
      actions.push(this.drawAction(plan.creation));
    }
    do {
      actions.push(this.drawAction(this.pickWeighted(requests, this.weigh)));
    } while (plan !== undefined && actions.length < LONGEST_EPISODE && this.random() < 0.75);
    return { plan, actions };
  }

  private drawAction(accepted: PreparedRequest): Action {
    const { random } = this;
    const inputs = openVariety(accepted, this.engine.context).listInputs();
    const picked = Array.from({ length: 1 + Math.floor(random() * MOST_DRAWS) }, () =>
      pick(inputs, random),
    );
    const draws = [...new Set(picked)].flatMap((input) =>
      input ? { input, seed: Math.floor(random() * 2 ** 31) } : [],
    );
    return { accepted, draws };
  }

  private async explore(ground: Ground, { plan, actions }: Episode): Promise<void> {
    const exchanges = await playEpisode({ plan, actions }, this.engine);
    for (const [index, { accepted }] of actions.entries()) {
      const [exchange, episode] = [
        exchanges[index],
        { plan, actions: actions.slice(0, index + 1) },
      ];
      const isNew = exchange !== undefined && addNew(this.answers, describeAnswer(exchange));
      this.weights.set(
        accepted,
        isNew ? this.weigh(accepted) + 2 : Math.max(0.2, this.weigh(accepted) * 0.9),
      );
      this.promising.push(...(isNew ? [{ ground, episode }] : []));
      if (exchange !== undefined) {
        this.inspection.tally.count(SENDER, "operation", exchange.operation.name, true);
        await this.lookInto(episode, exchange);
      }
    }
  }

  private async lookInto(episode: Episode, exchange: Exchange): Promise<void> {
    for (const fault of this.listFaults(exchange).filter((one) => addNew(this.faults, one))) {
      const smallest = await this.shrink(episode, fault);
      const proof =
        smallest &&
        (isCrash(smallest.exchange.response)
          ? blame(smallest.episode, smallest.exchange)
          : smallest.exchange);
      if (proof !== undefined) {
        this.inspection.openLog(SENDER, proof.operation).record(proof);
      }
    }
  }

  /** Nothing where the fault does not come again. */
  private async shrink(
    first: Episode,
    fault: string,
  ): Promise<{ episode: Episode; exchange: Exchange } | undefined> {
    let plays = 0;
    const findShowing = async (candidates: Iterable<Episode>) => {
      for (const episode of candidates) {
        const exchange =
          plays++ < MOST_SHRINKING_PLAYS
            ? (await playEpisode(episode, this.engine)).at(-1)
            : undefined;
        if (exchange !== undefined && this.listFaults(exchange).includes(fault)) {
          return { episode, exchange };
        }
      }
      return undefined;
    };
    let best = await findShowing([first]);
    for (let next = best; next !== undefined; next = await findShowing(listSmaller(next.episode))) {
      best = next;
    }
    return best;
  }

  private listFaults(exchange: Exchange): string[] {
    return isCrash(exchange.response)
      ? [describeCrash(exchange)]
      : this.inspection.listNewCauses(exchange);
  }

  private readonly weigh = (request: PreparedRequest): number => this.weights.get(request) ?? 1;

  private pickWeighted<T>(list: readonly T[], weigh: (one: T) => number): T {
    let rest = this.random() * list.reduce((sum, one) => sum + weigh(one), 0);
    const isHit = (one: T): boolean => {
      rest -= weigh(one);
      return rest < 0;
    };
    return list.find(isHit) ?? (list[0] as T);
  }
}

const addNew = (known: Set<string>, key: string): boolean => known.size < known.add(key).size;

/** Nothing where the usual request crashes too, since the episode is then not to blame. */
function blame({ plan, actions }: Episode, exchange: Exchange): Exchange | undefined {
  const inputs = actions.at(-1)?.draws.map(({ input }) => input) ?? [];
  const causes = actions
    .slice(0, -1)
    .filter(({ draws }, index) => draws.length > 0 || !(plan && index === 0));
  if (causes.length === 0) {
    const variation = { description: inputs.map(nameInput).sort().join(", "), inputs };
    return inputs.length > 0 ? { ...exchange, variation } : undefined;
  }
  const routes = causes.map(({ accepted }) => describeRoute(accepted.profile.operation));
  return {
    ...exchange,
    variation: { description: `a valid request after ${routes.join(", ")}`, inputs: [] },
  };
}

/** Crashes of one operation that read alike are taken for one. */
function describeCrash({ operation, response }: Exchange): string {
  return `${operation.name} ${response?.status} ${withoutVaryingText(response?.body.slice(0, 200) ?? "")}`;
}

function describeAnswer({ operation, response }: Exchange): string {
  return `${operation.name} ${response?.status} ${describeShape(tryParseJson(response?.body ?? ""), 0)}`;
}

function describeShape(value: unknown, depth: number): string {
  if (!isContainer(value) || depth > DEEPEST_SHAPE) {
    return value === null ? "null" : typeof value;
  }
  const members = Object.entries(Array.isArray(value) ? value.slice(0, 1) : value);
  return `{${members.map(([key, one]) => `${withoutVaryingText(key)}:${describeShape(one, depth + 1)}`).sort()}}`;
}
