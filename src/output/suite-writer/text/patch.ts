import { InputError } from "../../../model/errors.ts";
import type { SavedFile } from "../saved/saved-file.ts";
import { patchJson } from "./patch-json.ts";
import type { patchYaml } from "./patch-yaml.ts";
import { print } from "./print.ts";

/** Changes a text of a file, which holds `before`, so that it holds `after`. */
export type Patch = (file: SavedFile, text: string, before: unknown, after: unknown) => string;

/** The `yaml` package is slow to load, so it is left out where the files are JSON. */
export async function loadPatch(mayBeYaml: boolean): Promise<Patch> {
  const yaml = mayBeYaml ? (await import("./patch-yaml.ts")).patchYaml : undefined;
  return (file, text, before, after) => {
    const { style } = file;
    if (text === print(before, style)) return print(after, style);
    if (style.format === "YAML" && yaml) return withAliasesIntact(file, yaml(text, before, after));
    return patchJson(text, before, after, style.indent);
  };
}

function withAliasesIntact(file: SavedFile, { text, touchedAnchors }: ReturnType<typeof patchYaml>): string {
  const used = touchedAnchors.find((anchor) => file.text().includes(`*${anchor}`));
  if (used === undefined) return text;
  throw new InputError(
    `${file.path}: The merge would change or remove the anchor &${used}, and so its aliases. ` +
      "Move it to a key of its own at the top, such as x-shared.",
  );
}
