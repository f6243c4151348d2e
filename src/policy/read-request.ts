import { pointerSteps, valueUnder } from "../data/pointer.ts";
import type { JsonObject } from "../data/values.ts";
import { own, without } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import type { OperationProfile, PathStep, Resource } from "../resources/model.ts";
import type { Scalar } from "../resources/records.ts";
import { isScalar } from "../resources/records.ts";
import { convertForSchema } from "../resources/requests/field-values.ts";
import { isIdentityInput } from "../resources/requests/fresh-formats.ts";
import { mayUpsert } from "../resources/requests/guess-source.ts";
import type { Input } from "../resources/requests/inputs.ts";
import { toParameterInput } from "../resources/requests/inputs.ts";
import { isChosenKey } from "../resources/requests/references.ts";
import type { PlanContext } from "../resources/requests/request-plan.ts";
import { isValid } from "../schema/validation/validate.ts";
import { givenValues } from "../search/given-values.ts";
import type { Holdings, KeyedStep, Standing } from "./holdings.ts";
import { isSafe, listKeys, toAddress } from "./holdings.ts";
import type { SentValue } from "./input-roles.ts";
import { isFarOut, listReadings } from "./wrong-ids.ts";

/** A request as it will be sent, but for its credentials. */
export interface BoundRequest {
  readonly profile: OperationProfile;
  readonly testCase: TestCase;
  /** Whether the user wrote an input's value into a saved case. */
  readonly isEdited?: (input: Input) => boolean;
}

/** All that a request is judged against, but for the user's consent. */
export interface Situation extends PlanContext {
  readonly holdings: Holdings;
}

/** A step of the path with the values that the request has there. */
export interface JudgedStep extends PathStep {
  readonly values: readonly unknown[];
  readonly standing: Standing;
}

/** Says for each step of a request's path whose item it names, by its values alone. */
export function judgePath(request: BoundRequest, situation: Situation): JudgedStep[] {
  const judged: JudgedStep[] = [];
  for (const step of request.profile.steps) {
    const values = step.parameters.map(({ name }) => own(request.testCase.pathParams, name));
    const inputs = step.parameters.map((one) => toParameterInput(one, situation.document));
    const givers = inputs.map((input, index) =>
      findGiver(input, values[index], request, situation),
    );
    const standing =
      findOwnStanding({ ...step, values }, judged, situation.holdings) ?? combineGivers(givers);
    judged.push({ ...step, values, standing });
  }
  return judged;
}

export function combineGivers(givers: readonly Standing[]): Standing {
  if (givers.includes("found")) {
    return "found";
  }
  return givers.includes("named") ? "named" : "given";
}

export function isMalformed({ parameters, values }: PathStep & KeyedStep): boolean {
  return parameters.some(({ schema }, index) => {
    const value = values[index];
    return !isValid(schema, isScalar(value) ? convertForSchema(value, schema) : value);
  });
}

/** What a server overlooks if it shows an item for a key that is not one. */
export const describeKeyRule = ({ id }: Resource): string => `the type of the key in ${id}`;

/** Whether a step names an own item, or none at all, however a server reads its values. */
export function findOwnStanding(
  step: PathStep & KeyedStep,
  before: readonly KeyedStep[],
  holdings: Holdings,
): "own" | "unlikely" | undefined {
  // Without its last key, the path is that of the whole collection.
  if (step.values.some((value) => /^[./\s]*$/.test(String(value ?? "")))) {
    return undefined;
  }
  if (holdings.isOverlooked(describeKeyRule(step.resource)) && isMalformed(step)) {
    return undefined;
  }
  const readings = step.parameters.map(({ schema }, index) =>
    listReadings(step.values[index], schema),
  );
  const isOwnAs = (values: readonly unknown[]): boolean =>
    holdings.isOwn(toAddress([...before, { ...step, values }]));
  const last = readings.at(-1) ?? [];
  const isOwnReading = (key: Scalar): boolean =>
    isOwnAs(step.values.with(-1, key)) || holdings.isOwnKey(key);
  if (isOwnAs(step.values) || (last.length > 0 && last.every(isOwnReading))) {
    return "own";
  }
  const namesNothing = (key: Scalar): boolean => holdings.isUnlikely(key) || isFarOut(key);
  const isVacant = holdings.isVacant(toAddress([...before, step]));
  return isVacant || readings.some((keys) => keys.every(namesNothing)) ? "unlikely" : undefined;
}

/** Whether the user gave this very value for an input, and for which operations. */
export function findGiver(
  input: Input,
  value: unknown,
  { profile, isEdited }: BoundRequest,
  { settings }: PlanContext,
): "named" | "given" | "found" {
  const holdsValue = (values: JsonObject | undefined): boolean =>
    Object.entries(values ?? {}).some(([key, given]) => {
      const isInside = input.kind === "field" && input.key.startsWith(`${key}/`);
      const part = isInside ? valueUnder(given, pointerSteps(input.key.slice(key.length))) : given;
      return (
        (isInside || key.toLowerCase() === input.key.toLowerCase()) && `${part}` === `${value}`
      );
    });
  const forOperation = { ...settings, validValues: without(settings.validValues, "*") };
  if (isEdited?.(input) || holdsValue(givenValues(forOperation, profile.operation))) {
    return "named";
  }
  return holdsValue(own(settings.validValues, "*")) ? "given" : "found";
}

/** A binding that gives the value, or the list to take it from, says which item the user means. */
export function isBoundByUser(
  { key }: Input,
  { operation }: OperationProfile,
  { catalog }: PlanContext,
): boolean {
  const binding = own(catalog.listUsersBindings(operation), key);
  return (
    (binding?.from ?? binding?.value) !== undefined && !catalog.isForAllOperations(binding ?? {})
  );
}

/** The values outside the path by which a write could reach an item that is not the run's. */
export function listStrayValues(
  sent: readonly SentValue[],
  path: readonly JudgedStep[],
  request: BoundRequest,
  situation: Situation,
): SentValue[] {
  const { profile } = request;
  const isContained = path.some(({ standing }) => isSafe(standing));
  // An id for all operations is a place to work in, and so may be what a new member refers to.
  const isUsers = ({ input, value }: SentValue): boolean => {
    const giver = isBoundByUser(input, profile, situation)
      ? "named"
      : findGiver(input, value, request, situation);
    return giver === "named" || (giver === "given" && (isContained || profile.makes !== undefined));
  };
  return sent.filter(
    (one) =>
      (mayNameOthersItem(one, path, situation.holdings) ||
        (!isContained && mayBeTakenKey(one, path, profile, situation.holdings))) &&
      !isUsers(one),
  );
}

export function mayNameOthersItem(
  { role, input, value }: SentValue,
  path: readonly Omit<JudgedStep, "parameters">[],
  holdings: Holdings,
): boolean {
  const { isId, resource, schema } = role;
  if (!isId && resource === undefined) {
    return false;
  }
  const isInsideOwn = path.some(({ standing }) => isSafe(standing));
  const repeatsPath = (key: Scalar): boolean =>
    path.some(
      (step) =>
        String(step.values.at(-1)) === String(key) &&
        (step.resource.noun === resource?.noun || typeof key === "string"),
    );
  return listReadings(value, schema).some((key) => {
    const isHarmless =
      holdings.isUnlikely(key) ||
      isFarOut(key) ||
      repeatsPath(key) ||
      holdings.isOwnKey(key, resource?.noun) ||
      holdings.isStored(toAddress(path), input.name, key);
    // Inside an own item, a word such as `oidc` for `providerId` is a kind, and no stored item.
    const isWord = /^[a-z][\w.-]*$/i.test(String(key)) && !/\d{3}/.test(String(key));
    const isKind = isWord && isInsideOwn && !resource?.recipes.some(({ isDirect }) => isDirect);
    return (
      !isHarmless && ((isId && !isKind) || (typeof key === "string" && holdings.wasFound(key)))
    );
  });
}

/** A creation that may as well replace an item must not carry that item's key. */
function mayBeTakenKey(
  { role, value }: SentValue,
  path: readonly JudgedStep[],
  profile: OperationProfile,
  holdings: Holdings,
): boolean {
  if (!role.mayBeKey || role.resource !== undefined || profile.makes === undefined) {
    return false;
  }
  const collection = { resource: profile.makes.id, parentKeys: listKeys(path) };
  const isName = isChosenKey(role.input, profile) || isIdentityInput(role.input);
  // Where a list is short, most fields differ from member to member by chance.
  if (!isName && !mayUpsert(profile) && (role.isVerb || typeof value !== "string")) {
    return false;
  }
  return listReadings(value, role.schema).some(
    (key) =>
      holdings.isTaken(collection, role.input.name, key) ??
      (mayUpsert(profile) && !role.isVerb && typeof key === "string" && !holdings.isFresh(key)),
  );
}
