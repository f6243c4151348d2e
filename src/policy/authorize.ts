import { getOrPut } from "../data/collections.ts";
import type { TestCase } from "../model/test-case.ts";
import type { ResourceCatalog } from "../resources/catalog.ts";
import { isReadMethod } from "../resources/inference/effects.ts";
import type { OperationProfile, Resource } from "../resources/model.ts";
import { isScalar } from "../resources/records.ts";
import { isTopField } from "../resources/requests/references.ts";
import type { Consent } from "./consent.ts";
import { DANGERS, findDanger, onlyReads } from "./dangers.ts";
import type { Holdings, Standing } from "./holdings.ts";
import { isSafe, toAddress } from "./holdings.ts";
import type { SentValue } from "./input-roles.ts";
import { isOff, listSentValues, saysToEnd } from "./input-roles.ts";
import type { BoundRequest, JudgedStep, Situation } from "./read-request.ts";
import { findGiver, judgePath, listStrayValues } from "./read-request.ts";

/** The proof that a request was judged. The client sends nothing else. */
class Permit {
  readonly kind = "permit";

  constructor(
    private readonly request: BoundRequest,
    /** Whose items its path names. Nothing is judged for a request that only reads. */
    readonly path: readonly JudgedStep[] | undefined,
  ) {}

  get testCase(): TestCase {
    return this.request.testCase;
  }
}

export type { Permit };

/** A request that must not be sent. */
export interface HeldBack {
  readonly kind: "held-back";
  /** Fits after "since". */
  readonly reason: string;
  /** What would let it go. */
  readonly remedy: "writes" | "consent" | "id";
}

const holdBack = (remedy: HeldBack["remedy"], reason: string): HeldBack => ({
  kind: "held-back",
  reason,
  remedy,
});

const VALID_WRITE = holdBack("writes", "it is a valid request that may change data");
export const FOUND_TARGET = holdBack("id", "its path could name an item that the run did not make");
const ENDING_VALUE = holdBack("consent", "one of its values says that it ends or resets something");
const FAR_FLAG = holdBack("consent", "one of its flags may change other items");
const LOST_NAME = holdBack(
  "consent",
  "it could give its target a name by which the run cannot find it",
);
const LASTING_MEMBER = holdBack("consent", "the run could not remove what it adds");
const SENSITIVE_PARENT = holdBack("consent", "a new member has changed its parent");
const OVERLOOKED_FAULT = holdBack(
  "consent",
  "the server overlooks this fault elsewhere, and so would carry out the action",
);
export const UNKNOWN_ACTION = holdBack("consent", "nothing shows that its action is harmless");
export const FOUND_REFERENCE = holdBack("consent", "it names an item that the run did not make");
export const GIVEN_TARGET = holdBack(
  "consent",
  "it changes an item whose id is given for all operations",
);

/** A framework that ignores `Content-Type`, or reads `1.5` as an integer, does so everywhere. */
export const RULES_OF_FRAMEWORKS = /\.(UnsupportedMediaType|IntegerBreaking)\w+$/;

/**
 * The table of what a run may touch, which docs/resources.md has in words. It goes by the values
 * in the request and by what is proved about the items, and takes no caller's word for either.
 */
export function authorize(
  request: BoundRequest,
  situation: Situation,
  consent: Consent,
): Permit | HeldBack {
  const { profile, testCase } = request;
  const isOwnMethod = testCase.method === profile.operation.method;
  const isRead = isReadMethod(testCase.method) || (isOwnMethod && onlyReads(profile));
  const path = isRead && !findDanger(profile) ? undefined : judgePath(request, situation);
  const sent = listSentValues(testCase, profile, situation);
  const objections = isRead
    ? [judgeRead(request, path, sent)]
    : listObjections({ request, path: path ?? [], sent, situation, consent });
  const hasConsent = !consent.isProbe && consent.allowsHarm(profile.operation);
  const standing = objections.filter((one) => one && !(one.remedy === "consent" && hasConsent));
  const isValidWrite = !isWrong(request) && !isReadMethod(testCase.method);
  const needsFlag =
    isValidWrite && !consent.allowsWrites && !removesOwnItem(request, path, sent, situation);
  return standing[0] ?? (needsFlag ? VALID_WRITE : new Permit(request, isRead ? undefined : path));
}

const isWrong = ({ testCase }: BoundRequest): boolean => testCase.expectedStatusCode >= 400;

const isContained = (path: readonly JudgedStep[] = []): boolean =>
  path.some(({ standing }) => isSafe(standing));

/** A server may not look at an id that names nothing, and then act on all that it has. */
export function staysInsideOwn(path: readonly { readonly standing: Standing }[]): boolean {
  return isSafe(path.at(-1)?.standing) && path.some(({ standing }) => standing === "own");
}

function judgeRead(
  { profile }: BoundRequest,
  path: readonly JudgedStep[] | undefined,
  sent: readonly SentValue[],
): HeldBack | undefined {
  const danger = findDanger(profile);
  if (danger !== null) {
    return staysInsideOwn(path ?? []) ? undefined : holdBack("consent", danger);
  }
  return sent.some(saysToEnd) ? ENDING_VALUE : undefined;
}

interface Write {
  readonly request: BoundRequest;
  readonly path: readonly JudgedStep[];
  readonly sent: readonly SentValue[];
  readonly situation: Situation;
  readonly consent: Consent;
}

function listObjections(write: Write): (HeldBack | undefined)[] {
  const { request, path, sent, situation } = write;
  const namesOthers = listStrayValues(sent, path, request, situation).length > 0;
  const isRemoval = removesOwnItem(request, path, sent, situation);
  return [
    isRemoval ? undefined : judgeTarget(write),
    namesOthers ? FOUND_REFERENCE : undefined,
    isRemoval ? undefined : judgeValues(write),
  ];
}

function judgeTarget(write: Write): HeldBack | undefined {
  const { request, path, consent } = write;
  const { profile, testCase } = request;
  const target = path.at(-1)?.standing;
  if (testCase.method !== profile.operation.method) {
    return target === "own" ? undefined : FOUND_TARGET;
  }
  const danger = findDanger(profile);
  // An own user is no shelter for the caller's session, but an own tenant is.
  const shelter = danger === DANGERS.ownAccount ? path.slice(0, -1) : path;
  if (danger !== null && !staysInsideOwn(shelter)) {
    return target === "found" ? FOUND_TARGET : holdBack("consent", danger);
  }
  return target === "named" && !consent.isProbe ? undefined : judgeByStanding(write);
}

function judgeByStanding(write: Write): HeldBack | undefined {
  const {
    request: { profile },
    path,
  } = write;
  const target = path.at(-1)?.standing;
  const isCreation = profile.effect === "create" || (profile.effect === "action" && profile.makes);
  if (isCreation && !isSafe(target)) {
    return judgeNewMember(write, path);
  }
  if (target === undefined) {
    return judgeActionOnNoItem(write);
  }
  if (!isSafe(target)) {
    return target === "found" ? FOUND_TARGET : GIVEN_TARGET;
  }
  return profile.effect === "create-item" ? judgeNewMember(write, path.slice(0, -1)) : undefined;
}

/** A wrong request may go, since refusing it is what the server is there to do. */
function judgeActionOnNoItem({ request, situation, consent }: Write): HeldBack | undefined {
  if (!isWrong(request) || consent.isProbe) {
    return UNKNOWN_ACTION;
  }
  const rule = request.testCase.rule ?? "";
  return RULES_OF_FRAMEWORKS.test(rule) && situation.holdings.isOverlooked(rule)
    ? OVERLOOKED_FAULT
    : undefined;
}

function judgeNewMember(
  { request, situation, consent }: Write,
  parents: readonly JudgedStep[],
): HeldBack | undefined {
  const { makes } = request.profile;
  const { holdings } = situation;
  const parent = parents.at(-1)?.standing;
  if (isSafe(parent)) {
    return undefined;
  }
  if (makes === undefined || !holdings.canRemove(makes)) {
    const mayStay = (parent === undefined || parent === "named") && !consent.isProbe;
    return mayStay ? undefined : LASTING_MEMBER;
  }
  return holdings.isSensitive(toAddress(parents)) ? SENSITIVE_PARENT : undefined;
}

function judgeValues({ request, path, sent, situation }: Write): HeldBack | undefined {
  const chosen = sent.filter(
    ({ input, value }) => findGiver(input, value, request, situation) === "found",
  );
  const isOnNoItem = path.length === 0 && request.profile.makes === undefined;
  if (isOnNoItem && chosen.some(saysToEnd)) {
    return ENDING_VALUE;
  }
  // An own item may become the default of a list that holds other people's too.
  const parents = request.profile.effect === "create" ? path : path.slice(0, -1);
  if (!isContained(parents) && chosen.some((one) => losesName(one, path, situation.holdings))) {
    return LOST_NAME;
  }
  const turnsOn = chosen.some(({ role, value }) => role.reachesFar && !isOff(value));
  return turnsOn && !isContained(parents) && path.at(-1)?.standing !== "unlikely"
    ? FAR_FLAG
    : undefined;
}

/** An own item that is known by its name alone must keep one that has the mark. */
function losesName(
  { input, value }: SentValue,
  path: readonly JudgedStep[],
  holdings: Holdings,
): boolean {
  const key = path.at(-1)?.values.at(-1);
  const isName =
    isScalar(key) &&
    holdings.isUnlikely(key) &&
    isTopField(input) &&
    holdings.isStored(toAddress(path), input.name, key);
  return isName && value !== null && !(typeof value === "string" && holdings.isUnlikely(value));
}

/** Removing what the run has made needs no flag, also where a wrong request made it. */
function removesOwnItem(
  { profile, testCase }: BoundRequest,
  path: readonly JudgedStep[] | undefined,
  sent: readonly SentValue[],
  { catalog, holdings }: Situation,
): boolean {
  const { operation } = profile;
  const target = path?.at(-1);
  if (testCase.method !== operation.method) {
    return false;
  }
  if (target?.resource.remove === operation) {
    return target.standing === "own";
  }
  return listRemovedBy(profile, catalog).some(({ noun }) =>
    sent.some(
      ({ role, value }) =>
        role.resource?.noun === noun && isScalar(value) && holdings.isOwnKey(value, noun),
    ),
  );
}

const removedByProfile = new WeakMap<OperationProfile, Resource[]>();

function listRemovedBy(profile: OperationProfile, catalog: ResourceCatalog): Resource[] {
  return getOrPut(removedByProfile, profile, () =>
    catalog.resources.filter(({ remove }) => remove === profile.operation),
  );
}
