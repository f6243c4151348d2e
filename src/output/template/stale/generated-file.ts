import type { Template } from "../renderer.ts";
import { TemplateMatcher } from "./template-matcher.ts";

const TITLE_VARIABLES = ["code.title", "testCaseName", "description"];

/**
 * The names that the built-in providers give. Only their letters count, so that a method's name
 * matches too.
 */
const GENERATED_NAME = new RegExp(
  [
    "missedrequired(query|header|cookie)parameter",
    "valid(query|path|header|cookie).*parameter",
    "(incorrect|valid|malformed|required)requestbody",
    "unsupportedmediatype",
    "nosecurityvaluesprovided",
    "(apikey|authorizationheader)security",
    "missing.*scopesof.*insecurity",
    "securityschemehasinvalidscope",
    "testvalidcase",
  ].join("|"),
);
const LONGEST_NAME = 500;

/**
 * Gives the names of a file's tests if this tool wrote it, and nothing otherwise. The files carry
 * no mark, so the evidence is their text: the template can have written all of it, and every test
 * has a generated name.
 */
export function readGeneratedTests(
  text: string,
  template: Template,
  header: readonly string[],
): string[] | undefined {
  const titles = new Set<string>();
  const methodNames = new Set<string>();

  const canHaveValue = (variable: string, restOfLine: string): boolean => {
    const isTitle = TITLE_VARIABLES.includes(variable);
    if (!isTitle && variable !== "methodName") {
      return true;
    }
    const start = restOfLine.slice(0, LONGEST_NAME);
    const name = (isTitle ? /^"?((?:\\.|[^"\\])*)/ : /^(\w*)/).exec(start)?.[1] ?? "";
    (isTitle ? titles : methodNames).add(name);
    return GENERATED_NAME.test(name.toLowerCase().replace(/[^a-z]/g, ""));
  };

  if (!new TemplateMatcher(template, text, canHaveValue, header).matches()) {
    return undefined;
  }
  const names = [...(titles.size > 0 ? titles : methodNames)];
  return names.length > 0 ? names : undefined;
}
