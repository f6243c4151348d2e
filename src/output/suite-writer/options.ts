import * as v from "valibot";
import {
  about,
  choice,
  flag,
  integer,
  nonEmptyText,
  section,
  text,
  textList,
} from "../../config/fields.ts";
import { CASE_FIELDS } from "./suite-format.ts";

const INDENT = "up to 10 spaces or tabs, or a number of spaces";

const indent = v.pipe(
  v.union([v.pipe(v.string(), v.regex(/^[ \t]{0,10}$/, INDENT)), integer(0, 10)], INDENT),
  v.transform((given) => (typeof given === "number" ? " ".repeat(given) : given)),
);

const fields = v.pipe(
  textList,
  v.transform((names) => names.flatMap((name) => name.split(/[\s,]+/)).filter(Boolean)),
  v.array(choice(CASE_FIELDS)),
);

export const suiteWriterOptions = section({
  outputMode: about(
    "One file with all suites, or a file for each.",
    v.optional(choice(["SINGLE_FILE", "MULTIPLE_FILES"]), "SINGLE_FILE"),
  ),
  outputFileName: about(
    "The single file; by default test-suites.json or test-suites.yaml.",
    v.optional(nonEmptyText),
  ),
  fileNamePrefix: about(
    "What each of the multiple files' names starts with.",
    v.optional(text, ""),
  ),
  format: about(
    "By default, what the file's name says, else JSON.",
    v.optional(choice(["JSON", "YAML"])),
  ),
  indent: about("The indentation of a new JSON file.", v.optional(indent, "    ")),
  writeMode: about(
    "Whether existing files are merged into.",
    v.optional(choice(["MERGE", "OVERWRITE"]), "MERGE"),
  ),
  preventOverwriteSuites: about("Leave each existing suite whole.", v.optional(flag, false)),
  preventOverwriteCases: about("Leave each existing case as it is.", v.optional(flag, true)),
  protectedTestCaseFields: about("The fields that a replaced case keeps.", v.optional(fields, [])),
  prune: about("Remove the cases that are no longer generated.", v.optional(flag, false)),
  details: about(
    "Add to each case what it breaks, and its exact request.",
    v.optional(flag, false),
  ),
});

export type SuiteWriterOptions = v.InferOutput<typeof suiteWriterOptions>;
