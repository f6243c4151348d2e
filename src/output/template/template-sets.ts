import type { HttpRequest } from "../../http/encoder.ts";
import type { Naming } from "../exported/code-writer.ts";
import { camelCase, kebabCase, pascalCase, snakeCase } from "../exported/names.ts";
import { PYTEST_TEXTS } from "./sets/pytest/texts.ts";
import { JAVA_TEXTS } from "./sets/restassured-java/texts.ts";
import { KOTLIN_TEXTS } from "./sets/restassured-kotlin/texts.ts";
import { TYPESCRIPT_TEXTS } from "./sets/typescript/texts.ts";

/** What a language and its HTTP client ask of the generated code. */
export interface Conventions extends Naming {
  readonly fileNamePattern: string;
  /**
   * Whether a file finds the support code anywhere in its package, and not only in its own folder.
   */
  readonly hasPackages: boolean;
  /** In lower case: the headers that the client sends where a test sets none. */
  readonly addedHeaders: readonly string[];
  moduleName(words: readonly string[]): string;
  /** Why the client would not send a request as it is. */
  whyUnsendable(request: Pick<HttpRequest, "method" | "url">): string | undefined;
}

/** The templates of the code that the tests share. */
export type SharedTemplate = "support" | "set-up" | "resources";

export interface TemplateSet extends Conventions {
  readonly extension: string;
  /** Its templates by their names. Those that no file is made of are partials. */
  readonly texts: Readonly<Record<SharedTemplate | "class" | "table" | "findings", string>>;
  readonly fileNames: Readonly<Record<SharedTemplate, string>>;
}

/** For templates whose set is not one of ours. */
export const PLAIN: Conventions = {
  fileNamePattern: "{{className}}.{{outputFileExtension}}",
  hasPackages: true,
  hasFixtures: false,
  addedHeaders: [],
  moduleName: pascalCase,
  functionName: camelCase,
  whyUnsendable: () => undefined,
};

const REST_ASSURED: Conventions = {
  ...PLAIN,
  addedHeaders: ["user-agent", "accept-encoding"],
  whyUnsendable: ({ url }) =>
    /^[^?]*\/\//.test(url) ? "REST Assured merges the double slash in this path." : undefined,
};

export const TEMPLATE_SETS: Readonly<Record<string, TemplateSet>> = {
  "restassured-java": {
    ...REST_ASSURED,
    extension: "java",
    texts: JAVA_TEXTS,
    fileNames: {
      support: "ApiTestBase.java",
      "set-up": "ApiSetUp.java",
      resources: "ApiResources.java",
    },
  },
  "restassured-kotlin": {
    ...REST_ASSURED,
    extension: "kt",
    texts: KOTLIN_TEXTS,
    fileNames: { support: "ApiTestBase.kt", "set-up": "ApiSetUp.kt", resources: "ApiResources.kt" },
  },
  typescript: {
    ...PLAIN,
    extension: "ts",
    fileNamePattern: "{{moduleName}}.test.{{outputFileExtension}}",
    hasPackages: false,
    addedHeaders: ["user-agent", "accept-encoding", "accept-language"],
    moduleName: kebabCase,
    isAsync: true,
    whyUnsendable: ({ method }) =>
      /^(TRACE|TRACK|CONNECT)$/.test(method) ? `fetch forbids ${method}.` : undefined,
    texts: TYPESCRIPT_TEXTS,
    fileNames: {
      support: "api-support.ts",
      "set-up": "api-set-up.ts",
      resources: "api-resources.ts",
    },
  },
  pytest: {
    ...PLAIN,
    extension: "py",
    fileNamePattern: "test_{{moduleName}}.{{outputFileExtension}}",
    hasPackages: false,
    addedHeaders: ["accept-encoding"],
    moduleName: snakeCase,
    functionName: snakeCase,
    hasFixtures: true,
    texts: PYTEST_TEXTS,
    fileNames: {
      support: "api_support.py",
      "set-up": "api_set_up.py",
      resources: "api_resources.py",
    },
  },
};
