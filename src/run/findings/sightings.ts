import { getOrPut } from "../../data/collections.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { type Amendment, collectAmendments } from "../checks/amendment.ts";
import type { Check, Counterexample, Observation } from "../checks/check.ts";
import type { Exchange } from "../checks/exchange.ts";
import { copyStart } from "../execute/read-answer.ts";
import type { FindingCategory } from "./findings-report.ts";

/** One cause at one place, however many requests showed it there. */
export interface Sighting {
  readonly check: string;
  readonly category: FindingCategory;
  readonly cause: string;
  readonly rule: string;
  readonly operation: Operation;
  /** Such as `GET /pots, query parameter limit`. */
  readonly place: string;
  count: number;
  readonly failedCases: string[];
  readonly isFromInspection: boolean;
  readonly amendments: Map<string, Amendment>;
  /** That of the smallest request. */
  observation: Observation;
  exchange: Exchange;
}

const LONGEST_KEPT_BODY = 256 * 1024;

/** A report shows no more than the start of a large answer. */
function toLasting(exchange: Exchange): Exchange {
  const { response } = exchange;
  if (response === undefined || response.body.length <= LONGEST_KEPT_BODY) {
    return exchange;
  }
  const body = copyStart(response.body, LONGEST_KEPT_BODY);
  return { ...exchange, response: { ...response, body, truncated: true } };
}

export function measureRequest({ request }: Exchange): number {
  return request.url.length + (request.body?.length ?? 0);
}

/**
 * Keeps what the checks observe, in memory that follows the number of places and not that of
 * requests.
 */
export class Sightings {
  private readonly byKey = new Map<string, Sighting>();
  private readonly settled = new Map<Sighting, Sighting>();
  /** For each check and habit, the causes where the server was seen to be free of it. */
  private readonly counterexamples = new Map<string, Set<string>>();

  /** `isFromInspection` says that the check saw it in this one answer, and would see it there again. */
  add(check: Check, seen: Observation, given: Exchange, isFromInspection = false): void {
    const { operation, judgement, testCase } = given;
    const exchange = toLasting(seen.example ?? given);
    const observation = { ...seen, example: undefined, after: seen.after?.map(toLasting) };
    const cause = observation.cause ?? observation.title;
    const rule = observation.rule ?? check.id;
    const place = observation.part
      ? `${describeRoute(operation)}, ${observation.part}`
      : describeRoute(operation);
    const category = observation.category ?? check.category ?? "document";
    const sighting = getOrPut(
      this.byKey,
      [check.id, cause, rule, place].join("\n"),
      (): Sighting => {
        return {
          check: check.id,
          category,
          cause,
          rule,
          operation,
          place,
          count: 0,
          failedCases: [],
          isFromInspection,
          amendments: new Map(),
          observation,
          exchange,
        };
      },
    );
    sighting.count++;
    collectAmendments(sighting.amendments, observation.amendments);
    if (judgement?.verdict === "failed") {
      sighting.failedCases.push(testCase.name);
    }
    if (measureRequest(exchange) < measureRequest(sighting.exchange)) {
      Object.assign(sighting, { observation, exchange });
    }
  }

  addCounterexample(check: Check, { cause, habits }: Counterexample): void {
    for (const habit of habits) {
      getOrPut(this.counterexamples, `${check.id}\n${habit.title}`, () => new Set()).add(cause);
    }
  }

  countCounterexamples(checkId: string, habitTitle: string): number {
    return this.counterexamples.get(`${checkId}\n${habitTitle}`)?.size ?? 0;
  }

  list(): Sighting[] {
    return [...this.byKey.values()].flatMap((sighting) => {
      const changes = sighting.observation.settle?.();
      if (!changes) {
        return changes === null ? [] : [sighting];
      }
      const observation = { ...sighting.observation, ...changes };
      const cause = observation.cause ?? observation.title;
      const settled = getOrPut(this.settled, sighting, () => ({ ...sighting }));
      return [Object.assign(settled, sighting, { observation, cause })];
    });
  }
}
