import { createHash } from "node:crypto";
import { compareText } from "../../data/collections.ts";
import type { ApiDocument } from "../../spec/document.ts";
import { AMENDMENTS } from "../checks/amendment.ts";
import { isSuccessful } from "../checks/support/documented-answer.ts";
import type { SetUpStep } from "../report/reach-report.ts";
import type { HttpResponse, ReportedRequest } from "../report/run-report.ts";
import { isCheckOfCases } from "./check-settings.ts";
import type {
  DocumentLocation,
  Finding,
  FindingCategory,
  FindingExample,
  FindingPlace,
} from "./findings-report.ts";
import type { SightingGroup } from "./group-sightings.ts";
import { measureRequest, type Sighting } from "./sightings.ts";

const CATEGORIES: readonly FindingCategory[] = [
  "access-control",
  "crash",
  "accepted-input",
  "document",
];

/** Puts what happened into the form of the report, which holds no secret. */
export interface Presenter {
  hideSecrets(text: string): string;
  presentResponse(response: HttpResponse): HttpResponse;
  curl(request: ReportedRequest): string;
}

export interface FindingContext {
  readonly document: ApiDocument;
  readonly presenter: Presenter;
  findSetUp(operationName: string): readonly SetUpStep[];
  isAccepted(sighting: Sighting): boolean;
  failsRun(sighting: Sighting): boolean;
}

/**
 * The accepted findings come last. The others are ranked by category, then by how much they matter
 * and how often they show.
 */
export function buildFindings(
  groups: readonly SightingGroup[],
  context: FindingContext,
): Finding[] {
  return groups
    .map((group) => buildFinding(group, context))
    .sort(
      (a, b) =>
        Number(a.accepted) - Number(b.accepted) ||
        CATEGORIES.indexOf(a.category) - CATEGORIES.indexOf(b.category) ||
        Number(b.failsRun) - Number(a.failsRun) ||
        b.operations.length - a.operations.length ||
        compareText(a.title, b.title) ||
        compareText(a.fingerprint, b.fingerprint),
    );
}

function buildFinding(group: SightingGroup, context: FindingContext): Finding {
  const { check, cause, sightings, isHabit } = group;
  const places = sightings.map((sighting) => buildPlace(sighting, context));
  const shown = chooseExample(sightings, places, context);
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
    example: buildExample(shown, context),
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
function chooseExample(
  sightings: readonly Sighting[],
  places: readonly FindingPlace[],
  context: FindingContext,
): Sighting {
  const failing = sightings.filter((_, i) => places[i]?.failsRun);
  const unknown = sightings.filter((_, i) => !places[i]?.accepted);
  const candidates = [failing, unknown].find((list) => list.length > 0) ?? sightings;
  const isSideEffect = ({ observation }: Sighting): number =>
    Number(observation.explainedBy !== undefined);
  const countSteps = ({ operation }: Sighting): number => context.findSetUp(operation.name).length;
  return candidates.reduce((best, other) => {
    const difference =
      isSideEffect(other) - isSideEffect(best) ||
      countSteps(other) - countSteps(best) ||
      measureRequest(other.exchange) - measureRequest(best.exchange);
    return difference < 0 ? other : best;
  });
}

function buildExample(
  { place, operation, observation, exchange }: Sighting,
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
    setUp: exchange.describeSetUp?.() ?? context.findSetUp(operation.name),
    request,
    response:
      presented && isRealData
        ? { ...presented, body: "", truncated: presented.body !== "" }
        : presented,
    curl: presenter.curl(request),
  };
}

function locate({ observation, operation }: Sighting, document: ApiDocument): DocumentLocation {
  const pointer = observation.pointer ?? operation.pointer;
  const { file = document.source, line = null, column = null } = document.locate?.(pointer) ?? {};
  return { file, line, column, pointer };
}
