import * as v from "valibot";
import { about, nonEmptyText, section } from "../../config/fields.ts";
import { exportOptions } from "../exported/options.ts";

export const postmanOptions = section({
  outputFileName: about(
    "The file of the collection.",
    v.optional(nonEmptyText, "api-tests.postman_collection.json"),
  ),
  baseUrl: about(
    "The first value of the variable baseUrl.",
    v.optional(nonEmptyText, "http://localhost:8080"),
  ),
  ...exportOptions,
});
