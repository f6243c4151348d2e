import * as v from "valibot";
import { choice, flag, map, nonEmptyText, section, text } from "../../config/fields.ts";
import { exportOptions } from "../exported/options.ts";

/** A flag can only give text, and a section would take the text `false` for true. */
const variable = v.pipe(
  v.unknown(),
  v.transform((value) => (value === "false" ? false : value)),
);

const knownVariables = v.looseObject({
  package: v.optional(text),
  baseUrl: v.optional(text),
  springBootTest: v.optional(flag),
  classSuffix: v.optional(text),
  methodPrefix: v.optional(text),
  methodSuffix: v.optional(text),
});

export const templateOptionsSchema = section({
  templateSet: v.optional(nonEmptyText, "restassured-java"),
  customTemplateDir: v.optional(nonEmptyText),
  classTemplatePath: v.optional(nonEmptyText),
  outputFileExtension: v.optional(nonEmptyText),
  outputFileNamePattern: v.optional(nonEmptyText),
  writeMode: v.optional(choice(["OVERWRITE", "SKIP_IF_EXISTS"]), "OVERWRITE"),
  prune: v.optional(flag, false),
  fileHeaderComment: v.optional(text),
  assertResponseExamples: v.optional(flag, false),
  compact: v.optional(flag, false),
  ...exportOptions,
  templateVariables: v.optional(v.pipe(map(variable), knownVariables), {}),
});

export type TemplateOptions = v.InferOutput<typeof templateOptionsSchema>;

export type TemplateVariables = TemplateOptions["templateVariables"];
