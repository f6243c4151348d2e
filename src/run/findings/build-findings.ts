import { createHash } from "node:crypto";
import { compareText, groupBy } from "../../data/collections.ts";
import type { ApiDocument } from "../../spec/document.ts";
import { AMENDMENTS } from "../checks/amendment.ts";
import { isSuccessful } from "../checks/support/documented-answer.ts";
import { listNamedSteps, withLineage } from "../execute/prepared-request.ts";
import type { HttpResponse } from "../report/run-report.ts";
import { isCheckOfCases } from "./check-settings.ts";
import type {
  DocumentLocation,
  Finding,
  FindingCategory,
  FindingExample,
  FindingPlace,
} from "./findings-report.ts";
import type { SightingGroup } from "./group-sightings.ts";
import type { Recording } from "./record-finding.ts";
import { measureRequest, type Sighting } from "./sightings.ts";

const CATEGORIES: readonly FindingCategory[] = [
  "access-control",
  "crash",
  "behaviour",
  "accepted-input",
  "document",
];

/** Puts what happened into the form of the report, which holds no secret. */
export interface Presenter {
  hideSecrets(text: string): string;
  presentResponse(response: HttpResponse): HttpResponse;
  /** The scenario that shows a sighting, and the commands that play it. */
  record(sighting: Sighting): Promise<Recording>;
}

export interface FindingContext {
  readonly document: ApiDocument;
  readonly presenter: Presenter;

  isAccepted(sighting: Sighting): boolean;
  failsRun(sighting: Sighting): boolean;
}

/**
 * The accepted findings come last. The others are ranked by category, then by how much they matter
 * and how often they show.
 */
export async function buildFindings(
  groups: readonly SightingGroup[],
  context: FindingContext,
): Promise<Finding[]> {
  const findings = await Promise.all(groups.map((group) => buildFinding(group, context)));
  return tellTitlesApart(findings).sort(
    (a, b) =>
      Number(a.accepted) - Number(b.accepted) ||
      CATEGORIES.indexOf(a.category) - CATEGORIES.indexOf(b.category) ||
      Number(b.failsRun) - Number(a.failsRun) ||
      b.operations.length - a.operations.length ||
      compareText(a.title, b.title) ||
      compareText(a.fingerprint, b.fingerprint),
  );
}

/** Two causes may have like words, as where two operations each have a `limit` of their own. */
function tellTitlesApart(findings: readonly Finding[]): Finding[] {
  return [...groupBy(findings, ({ title }) => title).values()].flatMap((same) => {
    const places = same.map(({ example }) => example.place.split(", ")[0]);
    const areApart = new Set(places).size === same.length;
    return same.map((finding, index) => {
      const where = areApart
        ? `in ${places[index]}`
        : `at ${finding.example.place} (${finding.places[0]?.rule})`;
      return same.length === 1 ? finding : { ...finding, title: `${finding.title}, ${where}` };
    });
  });
}

async function buildFinding(group: SightingGroup, context: FindingContext): Promise<Finding> {
  const { check, cause, sightings, isHabit } = group;
  const places = sightings.map((sighting) => buildPlace(sighting, context));
  const shown = chooseExample(sightings, places);
  const recording = await context.presenter.record(shown);
  // One cause can show in several ways, and the title has to fit the example.
  const title =
    isHabit || shown.observation.explainedBy !== undefined ? group.title : shown.observation.title;
  return {
    check,
    category: shown.category,
    title: context.presenter.hideSecrets(title),
    fingerprint: createHash("sha256").update(`${check}\n${cause}`).digest("hex").slice(0, 16),
    operations: [...new Set(places.map(({ operationName }) => operationName))],
    accepted: places.every(({ accepted }) => accepted),
    failsRun: places.some(({ failsRun }) => failsRun),
    count: places.reduce((sum, { count }) => sum + count, 0),
    location: locate(shown, context.document),
    places,
    example: buildExample(shown, recording, context),
    scenario: recording.scenario,
    script: [...recording.setUp.map(({ curl }) => curl), recording.curl].join("\n"),
    [AMENDMENTS]: sightings.flatMap(({ amendments }) => [...amendments.values()]),
  };
}

function buildPlace(sighting: Sighting, context: FindingContext): FindingPlace {
  const { check, operation, place, rule, count, failedCases } = sighting;
  const accepted = context.isAccepted(sighting);
  return {
    operationName: operation.name,
    name: place,
    rule,
    location: locate(sighting, context.document),
    count,
    cases: isCheckOfCases(check) ? failedCases.toSorted(compareText) : [],
    accepted,
    failsRun: !accepted && context.failsRun(sighting),
  };
}

/** The example shows what is news, if anything is, and then takes the least work to repeat. */
function chooseExample(sightings: readonly Sighting[], places: readonly FindingPlace[]): Sighting {
  const failing = sightings.filter((_, i) => places[i]?.failsRun);
  const unknown = sightings.filter((_, i) => !places[i]?.accepted);
  const candidates = [failing, unknown].find((list) => list.length > 0) ?? sightings;
  const isSideEffect = ({ observation }: Sighting): number =>
    Number(observation.explainedBy !== undefined);
  const countSteps = ({ exchange: { sent } }: Sighting): number =>
    sent ? withLineage(listNamedSteps(sent.prepared)).length : 0;
  return candidates.reduce((best, other) => {
    const difference =
      isSideEffect(other) - isSideEffect(best) ||
      countSteps(other) - countSteps(best) ||
      measureRequest(other.exchange) - measureRequest(best.exchange);
    return difference < 0 ? other : best;
  });
}

function buildExample(
  { place, observation, exchange }: Sighting,
  { setUp, curl }: Recording,
  context: FindingContext,
): FindingExample {
  const { presenter } = context;
  const { request, response, judgement } = exchange;
  const presented = response ? presenter.presentResponse(response) : null;
  // What a valid request gets is the API's real data, which may be a new key or a customer's
  // record.
  const isRealData = isSuccessful(response) && judgement?.cause !== "accepted";
  return {
    place,
    detail: observation.detail === undefined ? null : presenter.hideSecrets(observation.detail),
    setUp,
    request,
    response:
      presented && isRealData
        ? { ...presented, body: "", truncated: presented.body !== "" }
        : presented,
    curl,
  };
}

function locate({ observation, operation }: Sighting, document: ApiDocument): DocumentLocation {
  const pointer = observation.pointer ?? operation.pointer;
  const { file = document.source, line = null, column = null } = document.locate?.(pointer) ?? {};
  return { file, line, column, pointer };
}
