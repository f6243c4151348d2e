import { dirname, join } from "node:path";
import { parseOptions } from "../../config/parse-options.ts";
import { mapValues } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { UsageError } from "../../model/errors.ts";
import type { ArtifactContext } from "../artifact-generator.ts";
import { chooseTemplates } from "./choose-templates.ts";
import { templateOptionsSchema } from "./options.ts";
import { compileTemplate } from "./renderer.ts";
import { Views } from "./views.ts";

const LONGEST_NAME_BYTES = 200;

/** Writes one file an operation, and beside them the code that they share. */
export function writeTestCode(suites: Iterable<GeneratedSuite>, context: ArtifactContext): void {
  const { document, files } = context;
  const options = parseOptions(templateOptionsSchema, context.options, "Generator options");
  const templates = chooseTemplates(options);
  const { conventions, renderClass, support } = templates;
  const views = new Views(templates, options, document);
  const renderName = compileTemplate(
    options.outputFileNamePattern ?? conventions.fileNamePattern,
    "outputFileNamePattern",
  );
  const owners = new Map<string, string>();
  const write = (name: string, owner: string, content: () => string): void => {
    const key = join(name).toLowerCase();
    const other = owners.get(key);
    if (other !== undefined) {
      throw new UsageError(
        `outputFileNamePattern gives ${other} and ${owner} the same file, ${name}. Use {{className}} in it.`,
      );
    }
    owners.set(key, owner);
    if (options.writeMode === "OVERWRITE" || !files.exists(name)) files.write(name, content());
  };
  const folders = new Set<string>();
  for (const generated of suites) {
    const { operation } = generated;
    const view = views.ofClass(generated);
    const name = renderName({ ...views.common(), ...mapValues(views.names(operation), asFileName) });
    write(name, `"${operation.name}"`, () => renderClass(view));
    if (folders.size === 0 || !conventions.hasPackages) folders.add(dirname(name));
  }
  if (support === undefined) return;
  for (const folder of folders)
    write(join(folder, support.fileName), "the support code", () => support.render(views.common()));
}

/** The document's text as one part of a path, which leads nowhere else. */
function asFileName(text: string): string {
  const safe = text.replace(/[\s\p{Cc}\p{Cf}\p{Surrogate}/\\:*?"<>|]+|^\.+|\.+$/gu, "_");
  return safe.slice(0, new TextEncoder().encodeInto(safe, new Uint8Array(LONGEST_NAME_BYTES)).read);
}
