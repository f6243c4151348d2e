import { existsSync } from "node:fs";
import { join } from "node:path";
import Mustache from "mustache";
import { getOrPut } from "../../data/collections.ts";
import { InputError, messageOf } from "../../model/errors.ts";
import { positionsIn } from "../../parsing/lines.ts";
import { readText } from "../../parsing/read-text.ts";

export interface Template {
  readonly text: string;
  render(view: object): string;
  readPartial(name: string): string;
}

/** The output is code, so `{{name}}` is not escaped for HTML. */
const VERBATIM = { escape: String };

/** `source` names the template in errors. Its partials are looked for in `folders`, in order. */
export function compileTemplate(template: string, source: string, folders: readonly string[] = []): Template {
  const partials = new Map<string, string>();
  const partial = (name: string): string => getOrPut(partials, name, () => readPartial(name, source, folders));
  checkSyntax(template, source);
  const render = (view: object): string => {
    try {
      return Mustache.render(template, view, partial, VERBATIM);
    } catch (thrown) {
      if (thrown instanceof InputError) throw thrown;
      const isEndless = thrown instanceof RangeError && partials.size > 0;
      throw new InputError(
        `${source}: ${isEndless ? "its partials include each other without end" : messageOf(thrown)}.`,
      );
    }
  };
  return { text: template, render, readPartial: partial };
}

function readPartial(name: string, source: string, folders: readonly string[]): string {
  const path = folders.map((folder) => join(folder, `${name}.mustache`)).find((candidate) => existsSync(candidate));
  if (path === undefined) {
    const where = folders.length === 0 ? "" : ` in ${folders.join(" or ")}`;
    throw new InputError(`${source}: {{> ${name}}} needs a file ${name}.mustache${where}, and there is none.`);
  }
  const template = readText(path);
  checkSyntax(template, path);
  return template;
}

function checkSyntax(template: string, source: string): void {
  try {
    Mustache.parse(template);
  } catch (thrown) {
    const [, fault = messageOf(thrown), offset] = /^(.*) at (\d+)$/s.exec(messageOf(thrown)) ?? [];
    const line = offset === undefined ? "" : `:${positionsIn(template)(Number(offset)).line}`;
    throw new InputError(`${source}${line}: ${fault}.`);
  }
}
