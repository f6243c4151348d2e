import { existsSync } from "node:fs";
import type { ParserSettings } from "../../config/parser-settings.ts";
import { groupBy } from "../../data/collections.ts";
import { capitalised } from "../../data/words.ts";
import { NameScope, snakeCase, splitIntoWords } from "../../output/exported/names.ts";
import type { ApiDocument, Operation, SecurityScheme } from "../../spec/document.ts";
import { resolveAddress } from "../../spec/files/address.ts";

/** What goes into the first config of a project. */
export interface Starter {
  readonly specFile: string;
  readonly parserSettings: ParserSettings;
  /**
   * The document's server, if it is on this machine. Any other may hold real data, so the user has
   * to name it.
   */
  readonly localServer: string | undefined;
  /** The path of the document's server, such as `/v1`. */
  readonly basePath: string;
  /** The schemes that most operations ask for come first. */
  readonly credentials: readonly StarterCredential[];
  readonly templateSet: string;
}

interface StarterCredential {
  readonly schemeId: string;
  /** What stands before the secret, such as `Bearer `. */
  readonly prefix: string;
  readonly variable: string;
  /** What the variable has to hold. */
  readonly hint: string;
}

/** The same variable as in exported tests. */
export const BASE_URL_VARIABLE = "API_BASE_URL";

const LOCAL_HOST = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/**
 * A file that shows the language of a project, and the test code for that language. The first match
 * wins.
 */
const PROJECT_FILES = [
  ["src/main/kotlin", "restassured-kotlin"],
  ["src/main/java", "restassured-java"],
  ["pom.xml", "restassured-java"],
  ["pyproject.toml", "pytest"],
  ["requirements.txt", "pytest"],
  ["package.json", "typescript"],
] as const;

export function planStarter(
  document: ApiDocument,
  specFile: string,
  parserSettings: ParserSettings,
): Starter {
  const [server = ""] = readEach(document, ({ serverUrl }) =>
    serverUrl === undefined ? [] : [serverUrl],
  );
  const isAbsolute = /^https?:\/\//i.test(server);
  const url =
    isAbsolute || server.startsWith("/")
      ? resolveAddress(server, new URL("http://localhost"))
      : undefined;
  const basePath = url?.pathname.replace(/\/+$/, "") ?? "";
  const isLocal = isAbsolute && url !== undefined && LOCAL_HOST.test(url.hostname);
  return {
    specFile: specFile.replace(/^(https?:\/\/)[^/?#]*@/i, "$1"),
    parserSettings,
    localServer: isLocal ? url.origin + basePath : undefined,
    basePath,
    credentials: listCredentials(document),
    templateSet: PROJECT_FILES.find(([file]) => existsSync(file))?.[1] ?? "pytest",
  };
}

function listCredentials(document: ApiDocument): StarterCredential[] {
  const uses = readEach(document, ({ security }) => security.flat()).filter(
    ({ carrier }) => carrier !== undefined,
  );
  const mostUsedFirst = [...groupBy(uses, ({ id }) => id).values()].sort(
    (a, b) => b.length - a.length,
  );
  const names = new NameScope();
  names.claim(splitIntoWords(BASE_URL_VARIABLE));
  return mostUsedFirst
    .flatMap((schemes) => schemes.slice(0, 1))
    .map((scheme) => ({
      schemeId: scheme.id,
      prefix: scheme.prefix === undefined ? "" : `${capitalised(scheme.prefix)} `,
      variable: nameVariable(scheme, names),
      hint: describeSecret(scheme),
    }));
}

/**
 * Without `API_` in front, a scheme called `home` or `path` would send a variable of the system.
 */
function nameVariable({ id }: SecurityScheme, names: NameScope): string {
  const words = splitIntoWords(snakeCase(splitIntoWords(id))).filter((word) => word !== "api");
  return snakeCase(names.claim(["api", ...(words.length > 0 ? words : ["key"])])).toUpperCase();
}

function describeSecret({ prefix, carrier }: SecurityScheme): string {
  if (prefix === "basic") {
    return "user:password in base64";
  }
  if (prefix !== undefined) {
    return "the token alone";
  }
  return carrier?.name.toLowerCase() === "authorization"
    ? "the whole Authorization header"
    : "the key";
}

/** An operation that cannot be read is left out here. It gets its error when its cases are made. */
function readEach<T>({ operations }: ApiDocument, read: (operation: Operation) => T[]): T[] {
  return operations.flatMap((operation) => {
    try {
      return read(operation);
    } catch {
      return [];
    }
  });
}
