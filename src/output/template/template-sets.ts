/// <reference path="./mustache-files.d.ts" />
import type { HttpRequest } from "../../http/encoder.ts";
import { camelCase, kebabCase, pascalCase, snakeCase } from "./names.ts";
import pytestClass from "./sets/pytest/class.mustache" with { type: "text" };
import pytestSupport from "./sets/pytest/support.mustache" with { type: "text" };
import javaClass from "./sets/restassured-java/class.mustache" with { type: "text" };
import javaSupport from "./sets/restassured-java/support.mustache" with { type: "text" };
import kotlinClass from "./sets/restassured-kotlin/class.mustache" with { type: "text" };
import kotlinSupport from "./sets/restassured-kotlin/support.mustache" with { type: "text" };
import typescriptClass from "./sets/typescript/class.mustache" with { type: "text" };
import typescriptSupport from "./sets/typescript/support.mustache" with { type: "text" };

/** What a language and its HTTP client ask of the generated code. */
export interface Conventions {
  readonly fileNamePattern: string;
  /** Whether a file finds the support code anywhere in its package, and not only in its own folder. */
  readonly hasPackages: boolean;
  /** In lower case: the headers that the client sends where a test sets none. */
  readonly addedHeaders: readonly string[];
  moduleName(words: readonly string[]): string;
  functionName(words: readonly string[]): string;
  /** Why the client would not send a request as it is. */
  obstacleTo(request: HttpRequest): string | undefined;
}

export interface TemplateSet extends Conventions {
  readonly extension: string;
  readonly classTemplate: string;
  /** The code that the tests share. */
  readonly support: { readonly fileName: string; readonly template: string };
}

/** For templates whose set is not one of ours. */
export const PLAIN: Conventions = {
  fileNamePattern: "{{className}}.{{outputFileExtension}}",
  hasPackages: true,
  addedHeaders: [],
  moduleName: pascalCase,
  functionName: camelCase,
  obstacleTo: () => undefined,
};

const REST_ASSURED: Conventions = {
  ...PLAIN,
  addedHeaders: ["user-agent", "accept-encoding"],
  obstacleTo: ({ url }) => (/^[^?]*\/\//.test(url) ? "REST Assured merges the double slash in this path." : undefined),
};

export const TEMPLATE_SETS: Readonly<Record<string, TemplateSet>> = {
  "restassured-java": {
    ...REST_ASSURED,
    extension: "java",
    classTemplate: javaClass,
    support: { fileName: "ApiTestBase.java", template: javaSupport },
  },
  "restassured-kotlin": {
    ...REST_ASSURED,
    extension: "kt",
    classTemplate: kotlinClass,
    support: { fileName: "ApiTestBase.kt", template: kotlinSupport },
  },
  typescript: {
    ...PLAIN,
    extension: "ts",
    fileNamePattern: "{{moduleName}}.test.{{outputFileExtension}}",
    hasPackages: false,
    addedHeaders: ["user-agent", "accept-encoding", "accept-language"],
    moduleName: kebabCase,
    obstacleTo: ({ method }) => (/^(TRACE|TRACK|CONNECT)$/.test(method) ? `fetch forbids ${method}.` : undefined),
    classTemplate: typescriptClass,
    support: { fileName: "api-support.ts", template: typescriptSupport },
  },
  pytest: {
    ...PLAIN,
    extension: "py",
    fileNamePattern: "test_{{moduleName}}.{{outputFileExtension}}",
    hasPackages: false,
    addedHeaders: ["accept-encoding"],
    moduleName: snakeCase,
    functionName: snakeCase,
    classTemplate: pytestClass,
    support: { fileName: "api_support.py", template: pytestSupport },
  },
};
