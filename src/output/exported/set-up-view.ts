import { NAMES_SECRET } from "../../policy/words.ts";
import { ENVELOPE_KEY, IDENTIFYING_KEY } from "../../resources/records.ts";
import type { CodeWriter } from "./code-writer.ts";
import type { Fallback } from "./identity/callers.ts";
import { NAMES_CSRF } from "./identity/logins.ts";
import type { ItemKind, SharedFunction } from "./model.ts";
import type { TestExporter } from "./test-exporter.ts";
import { drawsFreshValues, listRemovalCredentials, listRequests } from "./uses.ts";

const SECRET_NAME = "(?:pass|pwd|secret|token|credential|(?:api|private).?key)[\\w-]{0,30}";
/** The value of a JSON field, or of a pair in a form or a query. The group is what stands before it. */
const SECRET_FIELD = `(${SECRET_NAME}"\\s*:\\s*"|${SECRET_NAME}=)(?:(?<==)[^&\\s"]+|(?<=")[^"\\\\]{1,9999}(?:\\\\.[^"\\\\]*){0,99})`;
/** The group is what an answer gives to ask for its next page with. */
const CURSOR = '"(?:next\\w*|\\w*cursor|continu\\w+)"\\s*:\\s*"([^"]+)"';

/** The function of the shared code whose value each kind of function gives. */
const RESULTS: Readonly<Partial<Record<SharedFunction["kind"], string>>> = {
  "clean-up": "expect new",
  find: "found",
  born: "born with parent",
  alias: "same item",
};

/** Gives what the templates of the shared code see. Call it once all tests are exported. */
export function buildSetUpView(exporter: TestExporter, writer: CodeWriter) {
  const { literal } = writer.syntax;
  const functions = exporter.listFunctions();
  const fallbacks = [...exporter.identity.fallbacks].map(([variable, one]) =>
    writeFallback(variable, one, writer),
  );
  return {
    patterns: {
      envelope: ENVELOPE_KEY.source,
      identifying: IDENTIFYING_KEY.source,
      secretHeader: NAMES_SECRET.source,
      csrf: NAMES_CSRF.source,
      secretField: literal(SECRET_FIELD),
      cursor: literal(CURSOR),
    },
    fallbacks,
    hasFallbacks: fallbacks.length > 0,
    functions: functions.map((named) => writeFunction(named, writer)),
    ...listImports(functions, writer),
  };
}

export function writeKind(kind: ItemKind, variable: string, writer: CodeWriter) {
  const {
    resource,
    keys,
    read,
    listing,
    paging,
    remove,
    collection,
    keysInPath,
    mayBeKeys = [],
  } = kind;
  const { literal } = writer.syntax;
  return {
    variable,
    noun: literal(resource.noun),
    keys: [...keys].map(([key, fields], index) => ({
      key: literal(key),
      fields: writer.writeTexts(fields),
      isFirst: index === 0,
    })),
    read: read && writer.writeInline(read),
    listing: listing && writer.writeInline(listing),
    paging: paging && writer.writeTexts([paging.name, paging.style]),
    remove: remove && writer.writeInline(remove),
    collection: collection && literal(collection),
    keysInPath: keysInPath && literal(keysInPath),
    mayBeKeys: writer.writeTexts(mayBeKeys),
    isInsideOwn: kind.isInsideOwn,
    listsCreated: kind.listsCreated && !kind.isInsideOwn,
  };
}

function writeFunction(named: SharedFunction, writer: CodeWriter) {
  const { operation, item } = named;
  const sends = named.kind === "make" || named.kind === "prepare";
  return {
    name: writer.nameFunction(named),
    route: `${operation.method} ${operation.path}`,
    expect: named.kind === "clean-up",
    ...writer.writeSetUp(named),
    credentials:
      named.kind === "clean-up"
        ? listRemovalCredentials(named.item).map(writer.syntax.literal)
        : [],
    kind: item && writeKind(item, "kind", writer),
    request: sends && named.request && writer.writeChain(named.request),
    result: writeResult(named, writer),
  };
}

function writeResult(named: SharedFunction, writer: CodeWriter): string | undefined {
  const called = RESULTS[named.kind];
  if (called === undefined || named.kind === "clean-up") {
    return named.kind === "make" ? "creation.made()" : called && writer.call(called, "kind");
  }
  const { original, request, prefer } = named;
  const values = [
    original && writer.nameVariable(original),
    "kind",
    request && writer.writeInline(request),
    prefer && writer.syntax.literal(prefer),
  ];
  return writer.call(called, ...values.filter((value): value is string => Boolean(value)));
}

function writeFallback(variable: string, fallback: Fallback, writer: CodeWriter) {
  const { literal } = writer.syntax;
  if (fallback.kind !== "login") {
    return { variable: literal(variable), [fallback.kind]: writer.writeParts(fallback.parts) };
  }
  const { request, tokenPlace, template, session } = fallback.login;
  return {
    variable: literal(variable),
    login: {
      request: writer.writeInline(request),
      tokenPlace: literal(tokenPlace),
      template: literal(template),
      session: session && {
        csrfCookie: literal(session.csrfCookie),
        csrfHeaders: writer.writeTexts(session.csrfHeaders),
      },
    },
  };
}

/** What the functions take from the two other shared files. */
function listImports(functions: readonly SharedFunction[], writer: CodeWriter) {
  const { hasFixtures } = writer.naming;
  const requests = functions.flatMap(listRequests);
  const ofSetUp = functions.flatMap(({ kind, item }) =>
    [RESULTS[kind] ?? "play", ...(kind === "clean-up" ? [] : [hasFixtures ? "resource" : "once"])]
      .map((words) => writer.name(words))
      .concat(item ? [hasFixtures ? "Kind" : "type Kind"] : []),
  );
  const checksCredentials = functions.some(
    (named) => named.kind === "clean-up" && listRemovalCredentials(named.item).length > 0,
  );
  const ofSupport = requests.flatMap((request) => [
    "http",
    ...writer.listCredentialReaders(request),
  ]);
  const join = (names: readonly string[]): string => [...new Set(names)].sort().join(", ");
  return {
    readers: join([...ofSupport, ...(checksCredentials ? ["credential"] : [])]),
    setUpImports: join([...ofSetUp, ...(drawsFreshValues(requests) ? ["fresh"] : [])]),
  };
}
