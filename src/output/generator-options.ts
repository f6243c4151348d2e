import type * as v from "valibot";
import { harOptions } from "./har-generator.ts";
import { postmanOptions } from "./postman/options.ts";
import { suiteWriterOptions } from "./suite-writer/options.ts";
import { templateOptionsSchema } from "./template/options.ts";

/** The options that each built-in generator takes, by its id. */
export const GENERATOR_OPTIONS: Readonly<Record<string, v.GenericSchema>> = {
  "test-suite-writer": suiteWriterOptions,
  template: templateOptionsSchema,
  har: harOptions,
  postman: postmanOptions,
};
