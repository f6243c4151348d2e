import { isObject } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Permit } from "../../policy/authorize.ts";
import { findDanger } from "../../policy/dangers.ts";
import type { KeyedStep } from "../../policy/holdings.ts";
import { isSafe, listKeys, toAddress } from "../../policy/holdings.ts";
import { readBody } from "../../policy/input-roles.ts";
import type { JudgedStep } from "../../policy/read-request.ts";
import { isDestructiveWord, SECRET_NOUNS } from "../../policy/words.ts";
import type { OperationProfile } from "../../resources/model.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import type { Field } from "../../resources/records.ts";
import { listOwnFields } from "../../resources/records.ts";
import { findFieldInput, findMediaType } from "../../resources/requests/inputs.ts";
import { splitWords } from "../../resources/words.ts";
import { ANY } from "../../spec/schema.ts";
import type { Addition, Intended } from "../journal/entries.ts";
import type { Inventory } from "../journal/inventory.ts";
import type { OwnedItem } from "../journal/owned-item.ts";
import type { RunContext } from "./context.ts";
import type { PreparedRequest } from "./prepared-request.ts";
import { findInScope } from "./prepared-request.ts";

const LONGEST_BODY = 200;
/** An action with one of these may leave its target's id free for another item. */
const CONSUMES_TARGET = /^(merge|move|transfer|convert|consume|close)/;

/** What the journal has to know of a write before it is sent. */
export function describeWrite(
  { testCase, path = [] }: Permit,
  prepared: PreparedRequest,
  context: RunContext,
): Intended {
  const { holdings, journal, fresh } = context;
  const { profile } = prepared;
  const target = findOwnAt(path, holdings);
  const adds = describeAddition(testCase, path, profile, context);
  const parts = [adds?.keys, testCase.queryParams, testCase.body];
  return {
    kind: "intended",
    write: journal.takeNumber(),
    route: describeRoute(testCase),
    marks: [...new Set(fresh.listMarks(parts))].filter((mark) => !holdings.isUsedMark(mark)),
    changes: adds === undefined ? target?.item : undefined,
    endangers: listEndangered(testCase, target, prepared, context),
    adds,
  };
}

export function findOwnAt(path: readonly KeyedStep[], holdings: Inventory): OwnedItem | undefined {
  const item = holdings.findAt(toAddress(path));
  return holdings.isLive(item) ? item : holdings.findNamed(path.at(-1)?.values.at(-1));
}

/** The innermost own item of a path. */
export function findHolder(path: readonly KeyedStep[], holdings: Inventory): OwnedItem | undefined {
  return path.length === 0
    ? undefined
    : (findOwnAt(path, holdings) ?? findHolder(path.slice(0, -1), holdings));
}

function describeAddition(
  testCase: TestCase,
  path: readonly JudgedStep[],
  profile: OperationProfile,
  context: RunContext,
): Addition | undefined {
  const { catalog, holdings } = context;
  const last = path.at(-1);
  if (last !== undefined && mayMakeTarget(testCase, path, profile, holdings)) {
    const parents = path.slice(0, -1);
    return {
      resource: last.resource.id,
      parentKeys: listKeys(parents),
      keys: listKeys([last]),
      parent: findHolder(parents, holdings)?.item,
    };
  }
  const { makes, effect, operation } = profile;
  if (makes === undefined || effect === "create-item" || testCase.method !== operation.method) {
    return undefined;
  }
  const parents = path.slice(0, catalog.listAncestors(makes).length);
  // Nothing can be added to an item that does not exist.
  if (parents.at(-1)?.standing === "unlikely") {
    return undefined;
  }
  return {
    resource: makes.id,
    parentKeys: listKeys(parents),
    parent: findHolder(parents, holdings)?.item,
    body: describeBody(testCase, profile, context),
    listed: holdings.findSurvey({ resource: makes.id, parentKeys: listKeys(parents) })?.digest(),
  };
}

/** Any PUT may be an upsert, whatever the document says. */
function mayMakeTarget(
  { method }: TestCase,
  path: readonly JudgedStep[],
  { isOnItem, effect, operation }: OperationProfile,
  holdings: Inventory,
): boolean {
  const isMaker = effect === "create-item" && method === operation.method;
  const target = path.at(-1);
  if (!isOnItem || !(isMaker || method === "PUT") || !isSafe(target?.standing)) {
    return false;
  }
  // The key of a link is that of an own item elsewhere.
  const isLink = findOwnAt(path, holdings)?.address.resource !== target?.resource.id;
  return target?.standing === "unlikely" || (isMaker && isLink);
}

function describeBody(testCase: TestCase, profile: OperationProfile, context: RunContext): string {
  const body = readBody(testCase);
  const isSecret = ({ pointer }: Field): boolean => {
    const schema = findMediaType(testCase, profile.operation)?.schema ?? ANY;
    const isPassword =
      toPlainSchema(findFieldInput(schema, pointer, context.document).schema).format === "password";
    return (
      isPassword || splitWords(pointer).some((word) => SECRET_NOUNS.has(word) || word === "key")
    );
  };
  const fields = isObject(body)
    ? listOwnFields(body)
        .slice(0, 4)
        .filter((one) => !isSecret(one))
    : [];
  const text = fields.map(
    ({ pointer, value }) => `${pointer.slice(1)}=${String(value).slice(0, 40)}`,
  );
  return context.client.secrets.hide(text.join(", ")).slice(0, LONGEST_BODY);
}

function listEndangered(
  { method }: TestCase,
  target: OwnedItem | undefined,
  prepared: PreparedRequest,
  { holdings }: RunContext,
): number[] | undefined {
  const { profile } = prepared;
  const { operation, isOnItem, route, effect } = profile;
  const words = route?.tail.length === 1 ? splitWords(route.tail[0] ?? "") : [];
  const isEnding = words.some((word) => isDestructiveWord(word) || CONSUMES_TARGET.test(word));
  const endsTarget =
    (isOnItem && method === "DELETE") ||
    (method === "POST" && effect === "change" && isEnding && !profile.makes) ||
    profile.steps.at(-1)?.resource.remove === operation;
  const isOwnMethod = method === operation.method;
  if (target !== undefined && endsTarget && (isOwnMethod || method === "DELETE")) {
    return [target.item];
  }
  const named =
    findDanger(profile) === null ? [] : prepared.assignments.filter(({ binding }) => binding);
  const items = named.flatMap(({ step }) =>
    step && !findInScope(prepared.steps, step.resource) ? (holdings.get(step.item?.id) ?? []) : [],
  );
  const live = items.filter((item) => holdings.isLive(item)).map(({ item }) => item);
  return live.length > 0 && profile.steps.length === 0 ? live : undefined;
}
