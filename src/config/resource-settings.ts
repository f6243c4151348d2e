import * as v from "valibot";
import { about, choice, flag, integer, map, nonEmptyText, section } from "./fields.ts";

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

const prefer = v.optional(
  about("A value of the listed item that exported tests take, such as its name", nonEmptyText),
);

const recipe = section({
  make: v.optional(about("The operation that makes one", nonEmptyText)),
  find: v.optional(about("The operation that lists them", nonEmptyText)),
  remove: v.optional(about("The operation that removes one", nonEmptyText)),
  fields: v.optional(
    about("For each key in the path, the field of the answer that holds it", map(pointer)),
    {},
  ),
  prefer,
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
    prefer,
    fresh: v.optional(
      about("Send a new value of this format in each request", choice(FRESH_FORMATS)),
    ),
    prefix: v.optional(about("The text that goes before a fresh value", nonEmptyText)),
    minLength: v.optional(about("The least length of a fresh value", integer(0, 1_000_000))),
    maxLength: v.optional(about("The greatest length of a fresh value", integer(0, 1_000_000))),
    suffix: v.optional(
      about("The text that follows a fresh value, such as .example.com", nonEmptyText),
    ),
    value: v.optional(about("Send this value", v.unknown())),
    omit: v.optional(about("Leave the input out", flag)),
  }),
  v.check(
    ({ resource, from, fresh, value, omit }) =>
      [resource ?? from, fresh, value, omit].filter((one) => one !== undefined).length === 1,
    "a map with exactly one of resource, fresh, value and omit",
  ),
);

export const resourceSettings = section({
  recipes: v.optional(about("By the path of a resource, such as /pots/{id}", map(recipe)), {}),
  bindings: v.optional(
    about("By operation, then by parameter name or JSON pointer into the body", map(map(binding))),
    {},
  ),
  preparations: v.optional(
    about("By operation, the one that has to go before it", map(nonEmptyText)),
    {},
  ),
  unreached: v.optional(
    about("By operation, why a run got no valid request accepted", map(nonEmptyText)),
    {},
  ),
});

/** The `resources` section of the config, which corrects what is inferred from the document. */
export interface ResourceSettings {
  recipes: Record<
    string,
    {
      make?: string;
      find?: string;
      remove?: string;
      fields: Record<string, string>;
      prefer?: string;
    }
  >;
  bindings: Record<string, Record<string, BindingSetting>>;
  preparations: Record<string, string>;
  unreached: Record<string, string>;
}

export interface BindingSetting {
  resource?: string;
  from?: string;
  separate?: boolean;
  field?: string;
  prefer?: string;
  fresh?: FreshFormat;
  prefix?: string;
  minLength?: number;
  maxLength?: number;
  suffix?: string;
  value?: unknown;
  omit?: boolean;
}

export type FreshFormat = (typeof FRESH_FORMATS)[number];
