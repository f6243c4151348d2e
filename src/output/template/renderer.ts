import { existsSync } from "node:fs";
import { join } from "node:path";
import Mustache from "mustache";
import { getOrPut } from "../../data/collections.ts";
import { describeError, InputError } from "../../model/errors.ts";
import { positionsIn } from "../../parsing/lines.ts";
import { readText } from "../../parsing/read-text.ts";

export interface Template {
  readonly text: string;
  render(view: object): string;
  readPartial(name: string): string;
}

/** The output is code, so `{{name}}` is not escaped for HTML. */
const VERBATIM = { escape: String };

/**
 * Where a template's partials are: among the given texts, or else in the first of the folders that
 * has the file.
 */
export interface Partials {
  readonly texts?: Readonly<Record<string, string>>;
  readonly folders?: readonly string[];
}

/** `source` names the template in errors. */
export function compileTemplate(
  template: string,
  source: string,
  { texts = {}, folders = [] }: Partials = {},
): Template {
  const partials = new Map(Object.entries(texts));
  const partial = (name: string): string =>
    getOrPut(partials, name, () => readPartial(name, source, folders));
  checkSyntax(template, source);
  const render = (view: object): string => {
    try {
      return Mustache.render(template, view, partial, VERBATIM);
    } catch (thrown) {
      if (thrown instanceof InputError) {
        throw thrown;
      }
      const isEndless = thrown instanceof RangeError && partials.size > 0;
      throw new InputError(
        `${source}: ${isEndless ? "its partials include each other without end" : describeError(thrown)}.`,
      );
    }
  };
  return { text: template, render, readPartial: partial };
}

/** Creates a section that changes the text which its content renders to. */
export function createLambda(change: (text: string) => string) {
  return () => (content: string, render: (template: string) => string) => change(render(content));
}

function readPartial(name: string, source: string, folders: readonly string[]): string {
  const path = folders
    .map((folder) => join(folder, `${name}.mustache`))
    .find((candidate) => existsSync(candidate));
  if (path === undefined) {
    const where = folders.length === 0 ? "" : ` in ${folders.join(" or ")}`;
    throw new InputError(
      `${source}: {{> ${name}}} needs a file ${name}.mustache${where}, and there is none.`,
    );
  }
  const template = readText(path);
  checkSyntax(template, path);
  return template;
}

function checkSyntax(template: string, source: string): void {
  try {
    Mustache.parse(template);
  } catch (thrown) {
    const [, fault = describeError(thrown), offset] =
      /^(.*) at (\d+)$/s.exec(describeError(thrown)) ?? [];
    const line = offset === undefined ? "" : `:${positionsIn(template)(Number(offset)).line}`;
    throw new InputError(`${source}${line}: ${fault}.`);
  }
}
