import * as v from "valibot";
import { about, choice, flag, map, nonEmptyText, section } from "./fields.ts";

export const FRESH_FORMATS = [
  "text",
  "email",
  "url",
  "password",
  "uuid",
  "integer",
  "base64",
  "date",
] as const;

const pointer = v.pipe(nonEmptyText, v.startsWith("/", "a JSON pointer, such as /id"));

const recipe = section({
  make: v.optional(about("The operation that makes one", nonEmptyText)),
  find: v.optional(about("The operation that lists them", nonEmptyText)),
  remove: v.optional(about("The operation that removes one", nonEmptyText)),
  fields: v.optional(
    about("For each key in the path, the field of the answer that holds it", map(pointer)),
    {},
  ),
});

const binding = v.pipe(
  section({
    resource: v.optional(about("The path of the resource that the input names", nonEmptyText)),
    from: v.optional(
      about("The operation that makes or finds that resource for this input", nonEmptyText),
    ),
    separate: v.optional(
      about("Make one for this input alone, even if the path names that resource", flag),
    ),
    field: v.optional(about("The field of that resource to send", pointer)),
    fresh: v.optional(
      about("Send a new value of this format in each request", choice(FRESH_FORMATS)),
    ),
    suffix: v.optional(
      about("The text that follows a fresh value, such as .example.com", nonEmptyText),
    ),
    value: v.optional(about("Send this value", v.unknown())),
    omit: v.optional(about("Leave the input out", flag)),
  }),
  v.check(
    ({ resource, fresh, value, omit }) =>
      [resource, fresh, value, omit].filter((one) => one !== undefined).length === 1,
    "a map with exactly one of resource, fresh, value and omit",
  ),
);

export const resourceSettings = section({
  recipes: v.optional(about("By the path of a resource, such as /pots/{id}", map(recipe)), {}),
  bindings: v.optional(
    about("By operation, then by parameter name or JSON pointer into the body", map(map(binding))),
    {},
  ),
});

/** The `resources` section of the config, which corrects what is inferred from the document. */
export interface ResourceSettings {
  recipes: Record<
    string,
    { make?: string; find?: string; remove?: string; fields: Record<string, string> }
  >;
  bindings: Record<string, Record<string, BindingSetting>>;
}

export interface BindingSetting {
  resource?: string;
  from?: string;
  separate?: boolean;
  field?: string;
  fresh?: FreshFormat;
  suffix?: string;
  value?: unknown;
  omit?: boolean;
}

export type FreshFormat = (typeof FRESH_FORMATS)[number];
