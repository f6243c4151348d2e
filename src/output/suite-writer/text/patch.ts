import { InputError } from "../../../model/errors.ts";
import type { SavedFile } from "../saved/saved-file.ts";
import { patchJson } from "./patch-json.ts";
import type { PatchedYaml } from "./patch-yaml.ts";
import { print } from "./print.ts";

/** Edits a piece of a file, which holds `before`, so that it holds `after`. */
export type Patch = (file: SavedFile, text: string, before: unknown, after: unknown) => string;

/** The `yaml` package is slow to load, so it is left out where the files are JSON. */
export async function loadPatch(mayBeYaml: boolean): Promise<Patch> {
  const patchYaml = mayBeYaml ? (await import("./patch-yaml.ts")).patchYaml : undefined;
  return (file, text, before, after) => {
    const { style } = file;
    if (text === print(before, style)) {
      return print(after, style);
    }
    if (style.format === "YAML" && patchYaml) {
      return requireIntactAliases(file, patchYaml(text, before, after));
    }
    return patchJson(text, before, after, style.indent);
  };
}

function requireIntactAliases(file: SavedFile, { text, touchedAnchors }: PatchedYaml): string {
  const used = touchedAnchors.find((anchor) => file.text().includes(`*${anchor}`));
  if (used === undefined) {
    return text;
  }
  throw new InputError(
    `${file.path}: The merge would change or remove the anchor &${used}, and so its aliases. ` +
      "Move it to a key of its own at the top, such as x-shared.",
  );
}
