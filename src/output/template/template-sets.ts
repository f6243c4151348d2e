/// <reference path="./mustache-files.d.ts" />

import type { HttpRequest } from "../../http/encoder.ts";
import type { Naming } from "../exported/code-writer.ts";
import { camelCase, kebabCase, pascalCase, snakeCase } from "../exported/names.ts";
import pytestClass from "./sets/pytest/class.mustache" with { type: "text" };
import pytestRequest from "./sets/pytest/request.mustache" with { type: "text" };
import pytestResources from "./sets/pytest/resources.mustache" with { type: "text" };
import pytestSetUp from "./sets/pytest/set-up.mustache" with { type: "text" };
import pytestSupport from "./sets/pytest/support.mustache" with { type: "text" };
import javaClass from "./sets/restassured-java/class.mustache" with { type: "text" };
import javaRequest from "./sets/restassured-java/request.mustache" with { type: "text" };
import javaResources from "./sets/restassured-java/resources.mustache" with { type: "text" };
import javaSetUp from "./sets/restassured-java/set-up.mustache" with { type: "text" };
import javaSupport from "./sets/restassured-java/support.mustache" with { type: "text" };
import kotlinClass from "./sets/restassured-kotlin/class.mustache" with { type: "text" };
import kotlinRequest from "./sets/restassured-kotlin/request.mustache" with { type: "text" };
import kotlinResources from "./sets/restassured-kotlin/resources.mustache" with { type: "text" };
import kotlinSetUp from "./sets/restassured-kotlin/set-up.mustache" with { type: "text" };
import kotlinSupport from "./sets/restassured-kotlin/support.mustache" with { type: "text" };
import typescriptClass from "./sets/typescript/class.mustache" with { type: "text" };
import typescriptFunctions from "./sets/typescript/functions.mustache" with { type: "text" };
import typescriptRequest from "./sets/typescript/request.mustache" with { type: "text" };
import typescriptResources from "./sets/typescript/resources.mustache" with { type: "text" };
import typescriptSetUp from "./sets/typescript/set-up.mustache" with { type: "text" };
import typescriptSupport from "./sets/typescript/support.mustache" with { type: "text" };
import typescriptTracking from "./sets/typescript/tracking.mustache" with { type: "text" };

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

export interface TemplateSet extends Conventions {
  readonly extension: string;
  readonly classTemplate: string;
  /** The template of the code that the tests share, by the name of its file. */
  readonly support: Readonly<Record<string, string>>;
  /** The further shared files of `setUp=true`. */
  readonly setUp: Readonly<Record<string, string>>;
  readonly partials: Readonly<Record<string, string>>;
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
    classTemplate: javaClass,
    support: { "ApiTestBase.java": javaSupport },
    setUp: { "ApiSetUp.java": javaSetUp, "ApiResources.java": javaResources },
    partials: { request: javaRequest },
  },
  "restassured-kotlin": {
    ...REST_ASSURED,
    extension: "kt",
    classTemplate: kotlinClass,
    support: { "ApiTestBase.kt": kotlinSupport },
    setUp: { "ApiSetUp.kt": kotlinSetUp, "ApiResources.kt": kotlinResources },
    partials: { request: kotlinRequest },
  },
  typescript: {
    ...PLAIN,
    extension: "ts",
    fileNamePattern: "{{moduleName}}.test.{{outputFileExtension}}",
    hasPackages: false,
    addedHeaders: ["user-agent", "accept-encoding", "accept-language"],
    moduleName: kebabCase,
    whyUnsendable: ({ method }) =>
      /^(TRACE|TRACK|CONNECT)$/.test(method) ? `fetch forbids ${method}.` : undefined,
    classTemplate: typescriptClass,
    support: { "api-support.ts": typescriptSupport },
    setUp: { "api-set-up.ts": typescriptSetUp, "api-resources.ts": typescriptResources },
    partials: {
      request: typescriptRequest,
      functions: typescriptFunctions,
      tracking: typescriptTracking,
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
    classTemplate: pytestClass,
    support: { "api_support.py": pytestSupport },
    setUp: { "api_set_up.py": pytestSetUp, "api_resources.py": pytestResources },
    partials: { request: pytestRequest },
  },
};
