import type { RunSettings } from "../config/run-settings.ts";
import { createRandom } from "../data/random.ts";
import { asList } from "../data/values.ts";
import { counted } from "../data/words.ts";
import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { TestCase } from "../model/test-case.ts";
import { describeRoute } from "../model/test-case.ts";
import type { OperationProfile, Recipe, Resource } from "../resources/model.ts";
import { toMemberSchema, wrapForSchema } from "../resources/plain-schema.ts";
import { FreshValues } from "../resources/requests/fresh-values.ts";
import type { Assignment } from "../resources/requests/inputs.ts";
import { assign, readInput, toParameterInput } from "../resources/requests/inputs.ts";
import { rebaseCase } from "../resources/requests/rebase.ts";
import type { PlanContext } from "../resources/requests/request-plan.ts";
import { nameOne, withArticle } from "../resources/words.ts";
import type { Operation } from "../spec/document.ts";
import { AssumedHoldings } from "./assumed-holdings.ts";
import type { HeldBack, Permit } from "./authorize.ts";
import { authorize } from "./authorize.ts";
import type { Consent } from "./consent.ts";
import { readConsent } from "./consent.ts";
import { disarm } from "./disarm.ts";
import type { Standing } from "./holdings.ts";
import { chooseNeed } from "./needs.ts";
import { planSafely } from "./plan-safely.ts";
import type { Situation } from "./read-request.ts";
import { judgePath } from "./read-request.ts";

export interface DryRunContext extends PlanContext {
  readonly run: RunSettings;
  allowsRequests(operation: Operation): boolean;
}

type Suite = Pick<GeneratedSuite, "operation" | "validCase" | "evidenceOf"> & {
  readonly cases: readonly TestCase[];
};

const WORDS_FOR_STANDING: Record<Standing, string> = {
  own: "that the run makes",
  named: "that validValues names",
  given: "that validValues names",
  found: "that is found",
  unlikely: "that does not exist",
};

/** What a run would make, send and hold back if every first recipe worked. It sends nothing. */
export function describeDryRun(suites: Iterable<Suite>, context: DryRunContext): string[] {
  const made = new Set<Resource>();
  const [sent, heldBack]: [string[], string[]] = [[], []];
  const consent = readConsent(context.run, context.document.operations);
  for (const suite of suites) {
    const rehearsal = new Rehearsal(suite, context, consent);
    const lines = describeSuite(suite, rehearsal);
    sent.push(...asList(lines.sent));
    heldBack.push(...asList(lines.heldBack));
    for (const resource of lines.sent === undefined ? [] : rehearsal.made) {
      made.add(resource);
    }
  }
  return [
    ...section(
      "Would make",
      [...made].map((resource) => describeMaking(resource, context)),
    ),
    ...section("Would send", sent),
    ...section("Would hold back", heldBack),
    "Nothing was sent.",
  ];
}

function describeSuite(suite: Suite, rehearsal: Rehearsal): { sent?: string; heldBack?: string } {
  const route = describeRoute(suite.operation);
  const valid = suite.validCase && rehearsal.judge(suite.validCase);
  const decisions = suite.cases
    .filter((one) => one.expectedStatusCode >= 400)
    .map((one) => rehearsal.judge(one));
  const count = decisions.filter(({ kind }) => kind === "permit").length;
  const first = [valid, ...decisions].find(
    (one) => one?.kind === "held-back" && one.remedy !== "writes",
  );
  const sendsValid = valid?.kind === "permit";
  const sent = `${route}: ${sendsValid ? "the valid request and " : ""}${counted(count, "wrong request")}${rehearsal.describeTarget()}`;
  if (first?.kind !== "held-back") {
    return { sent };
  }
  if (!sendsValid && count === 0) {
    return { heldBack: `${route}: ${first.reason}.` };
  }
  const some =
    first === valid ? "the valid request" : counted(decisions.length - count, "wrong request");
  return { sent, heldBack: `${route}, ${some}: ${first.reason}.` };
}

const section = (title: string, lines: readonly string[]): string[] => [
  `${title}:`,
  ...(lines.length === 0 ? ["nothing"] : lines).map((line) => `  ${line}`),
  "",
];

function findRecipe(
  { recipes }: Resource,
  wanted: Recipe["kind"],
  { run, allowsRequests }: DryRunContext,
): Operation | undefined {
  const recipe = recipes.find(
    ({ kind, operation }) => kind === wanted && allowsRequests(operation),
  );
  return run.allowWrites || wanted === "find" ? recipe?.operation : undefined;
}

/** One operation's requests, with stand-ins for the ids that a run would get. */
class Rehearsal {
  readonly made: Resource[] = [];
  private readonly profile: OperationProfile;
  private readonly fresh: FreshValues;
  private readonly situation: Situation & { holdings: AssumedHoldings };
  private readonly standings: Standing[] = [];
  private readonly assignments: Assignment[];

  constructor(
    private readonly suite: Suite,
    private readonly context: DryRunContext,
    private readonly consent: Consent,
  ) {
    this.profile = context.catalog.profile(suite.operation);
    this.fresh = new FreshValues(context.settings.patternGeneration, createRandom(0));
    this.situation = {
      ...context,
      holdings: new AssumedHoldings(this.fresh, context.allowsRequests),
    };
    const base = suite.validCase ?? suite.cases[0];
    this.assignments = base ? [...this.bindPath(base), ...this.bindInputs(base)] : [];
    this.canMake(this.profile.makes);
  }

  judge(testCase: TestCase): Permit | HeldBack {
    const { profile, situation, assignments, suite } = this;
    const validCase = suite.validCase ?? testCase;
    const subject = {
      operation: suite.operation,
      testCase,
      generated: testCase,
      evidence: suite.evidenceOf(testCase),
      validCase,
    };
    const request = { profile, testCase: rebaseCase(subject, assignments) };
    const disarmed = disarm(
      request,
      assign(validCase, assignments),
      situation,
      this.fresh,
      this.consent,
    );
    return authorize({ profile, testCase: disarmed }, situation, this.consent);
  }

  describeTarget(): string {
    const [noun, standing] = [this.profile.steps.at(-1)?.resource.noun, this.standings.at(-1)];
    return noun && standing ? `, for ${withArticle(noun)} ${WORDS_FOR_STANDING[standing]}` : "";
  }

  private canMake(resource: Resource | undefined): boolean {
    const isMade =
      resource !== undefined && findRecipe(resource, "make", this.context) !== undefined;
    this.made.push(...(isMade ? [resource] : []));
    return isMade;
  }

  private bindPath(testCase: TestCase): Assignment[] {
    const { profile, context, situation, consent } = this;
    return judgePath({ profile, testCase }, situation).flatMap(
      ({ resource, parameters, standing: giver, values }, index) => {
        const need = chooseNeed(profile, index);
        const mayBeOthers = need === "any" || (need === "parent" && context.run.allowWrites);
        if (
          giver === "named" ||
          (giver === "given" && (mayBeOthers || consent.allowsHarm(profile.operation)))
        ) {
          this.standings.push(giver);
          return [];
        }
        const isOwn = need !== "new" && this.canMake(resource);
        const isFound =
          mayBeOthers && (need === "any" || findRecipe(resource, "find", context) !== undefined);
        const others = isFound ? "found" : "unlikely";
        this.standings.push(isOwn ? "own" : others);
        return parameters.map((parameter, place) => ({
          input: toParameterInput(parameter, context.document),
          value:
            isOwn || isFound
              ? situation.holdings.drawKey(parameter, isOwn, values[place])
              : (this.fresh.makeUnlikelyId(parameter.name, parameter.schema) ?? values[place]),
        }));
      },
    );
  }

  private bindInputs(testCase: TestCase): Assignment[] {
    return planSafely(this.profile, testCase, this.context).flatMap(({ input, source }) => {
      const schema = toMemberSchema(input.schema);
      if (source.kind === "fixed") {
        return [{ input, value: source.value }];
      }
      const isOwn = source.kind === "resource" && this.canMake(source.resource);
      const key = isOwn
        ? this.situation.holdings.drawKey(input, true, readInput(testCase, input))
        : this.fresh.makeUnlikelyId(input.name, schema);
      const value = source.kind === "fresh" ? this.fresh.makeFor(source, schema) : key;
      return value === undefined ? [] : [{ input, value: wrapForSchema(value, input.schema) }];
    });
  }
}

function describeMaking(resource: Resource, context: DryRunContext): string {
  const maker = findRecipe(resource, "make", context);
  const { remove } = resource;
  const isRemoved =
    remove !== undefined && context.allowsRequests(remove) && !context.run.keepResources;
  const ending = isRemoved ? `removed by ${describeRoute(remove)}` : "not removed on its own";
  return `${nameOne(resource)} (${resource.id}): made by ${maker && describeRoute(maker)}, ${ending}`;
}
