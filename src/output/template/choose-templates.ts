import { dirname, isAbsolute, join } from "node:path";
import { nearestOrAll } from "../../data/suggest.ts";
import { own } from "../../data/values.ts";
import { UsageError } from "../../model/errors.ts";
import { readText } from "../../parsing/read-text.ts";
import { findSyntax, type Syntax } from "../exported/syntax.ts";
import type { TemplateOptions, TemplateVariables } from "./options.ts";
import { compileTemplate, type Template } from "./renderer.ts";
import { type Conventions, PLAIN, type SharedTemplate, TEMPLATE_SETS } from "./template-sets.ts";

/** The templates of a run, ready to render. */
export interface Templates {
  readonly conventions: Conventions;
  readonly extension: string;
  readonly syntax: Syntax;
  readonly classTemplate: Template;
  /** The code that the tests share. */
  readonly sharedFiles: readonly { readonly fileName: string; readonly template: Template }[];
}

const DEFAULT_CLASS_PATH = "templates/{{templateSet}}/class.mustache";

const IDENTIFIER_START = /^([a-z_]\w*)?$/i;
const IDENTIFIER_END = /^\w*$/;
const VARIABLE_SHAPES = [
  ["package", /^([a-z_]\w*(\.[a-z_]\w*)*)?$/i, "a name such as com.example.api"],
  ["classSuffix", IDENTIFIER_END, "the end of an identifier"],
  ["methodPrefix", IDENTIFIER_START, "the start of an identifier"],
  ["methodSuffix", IDENTIFIER_END, "the end of an identifier"],
] as const;

export function chooseTemplates(options: TemplateOptions): Templates {
  const { templateSet, customTemplateDir, classTemplatePath = DEFAULT_CLASS_PATH } = options;
  const inSet = (path: string): string => path.replaceAll("{{templateSet}}", () => templateSet);
  if (customTemplateDir !== undefined && options.findings !== undefined) {
    throw new UsageError(
      'Generator options: "findings" needs a built-in set, and no "customTemplateDir".',
    );
  }
  if (customTemplateDir !== undefined) {
    return loadCustomTemplates(customTemplateDir, inSet(classTemplatePath), options);
  }
  if (inSet(classTemplatePath) === inSet(DEFAULT_CLASS_PATH)) {
    return loadBuiltInTemplates(options);
  }
  throw new UsageError(
    'Generator options: "classTemplatePath" is a path within "customTemplateDir", which is not set.',
  );
}

function loadBuiltInTemplates(options: TemplateOptions): Templates {
  const { templateSet, outputFileExtension, templateVariables } = options;
  const set = own(TEMPLATE_SETS, templateSet.toLowerCase());
  if (set === undefined) {
    const ids = Object.keys(TEMPLATE_SETS);
    const hint = nearestOrAll(templateSet, ids);
    throw new UsageError(`Generator options: unknown template set "${templateSet}".${hint}`);
  }
  checkVariables(templateVariables);
  const compile = (text: string): Template =>
    compileTemplate(text, templateSet, { texts: set.texts });
  const ofSuites = options.compact ? set.texts.table : set.texts.class;
  return {
    conventions: set,
    extension: outputFileExtension ?? set.extension,
    syntax: findSyntax(set.extension),
    classTemplate: compile(options.findings === undefined ? ofSuites : set.texts.findings),
    sharedFiles: listSharedTemplates(options).map((name) => ({
      fileName: set.fileNames[name],
      template: compile(set.texts[name]),
    })),
  };
}

/** Whether the tests need the shared code that keeps track of requests. */
export function needsTracking({ setUp, compact, findings }: TemplateOptions): boolean {
  return setUp || compact || findings !== undefined;
}

/** The tests of findings may lie beside the suites, whose functions they must not replace. */
function listSharedTemplates(options: TemplateOptions): SharedTemplate[] {
  if (options.findings !== undefined) {
    return ["support", "set-up"];
  }
  return needsTracking(options) ? ["support", "set-up", "resources"] : ["support"];
}

function loadCustomTemplates(
  folder: string,
  classPath: string,
  options: TemplateOptions,
): Templates {
  const { templateSet, outputFileExtension } = options;
  const set = own(TEMPLATE_SETS, templateSet.toLowerCase());
  const extension = outputFileExtension ?? set?.extension ?? guessExtension(templateSet);
  const path = isAbsolute(classPath) ? classPath : join(folder, classPath);
  const folders = [...new Set([join(folder, "."), dirname(path)])];
  const classTemplate = compileTemplate(readText(path), path, { folders });
  return {
    conventions: set ?? PLAIN,
    extension,
    syntax: findSyntax(extension),
    classTemplate,
    sharedFiles: [],
  };
}

function guessExtension(templateSet: string): string {
  if (/\bkotlin\b/i.test(templateSet)) {
    return "kt";
  }
  if (/\bjava\b/i.test(templateSet)) {
    return "java";
  }
  throw new UsageError(
    `Generator options: the set "${templateSet}" is your own, so it needs "outputFileExtension".`,
  );
}

/** The built-in sets put these into identifiers. */
function checkVariables(variables: TemplateVariables): void {
  for (const [name, shape, expected] of VARIABLE_SHAPES) {
    const value = variables[name] ?? "";
    if (shape.test(value)) {
      continue;
    }
    throw new UsageError(
      `Generator options: "templateVariables.${name}" must be ${expected}, not "${value}".`,
    );
  }
}
