import { mapValues } from "../../src/data/values.ts";
import { tempFolder } from "./cli.ts";

/** A temporary folder with these files. What is neither text nor bytes is saved as JSON. */
export function folderWith(files = {}) {
  const isSaved = (content) => typeof content === "string" || content instanceof Uint8Array;
  return tempFolder(
    mapValues(files, (content) => (isSaved(content) ? content : JSON.stringify(content, null, 2))),
  );
}
