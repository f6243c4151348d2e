import * as v from "valibot";
import { about, flag } from "../../config/fields.ts";

/** The options that test code and Postman collections share. */
export const exportOptions = {
  setUp: about("Tests make or find the resources that they need, and remove them afterwards.", v.optional(flag, false)),
  strictStatus: about("A test passes only on its one expected status.", v.optional(flag, true)),
};

export interface ExportOptions {
  readonly setUp: boolean;
  readonly strictStatus: boolean;
}
