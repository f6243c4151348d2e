/** What stands between a pair of braces in a path. */
export interface Placeholder {
  readonly name: string;
  /** All that is written there, which some documents also give as the parameter's name. */
  readonly written: string;
  /** The regular expression of `{id:\d+}`, with anchors. */
  readonly routePattern?: string;
  /** The `kilns/*` of `{name=kilns/*}`. A `*` is one segment, and `**` is any number of them. */
  readonly resourceName?: string;
}

const RESOURCE_NAME = /^([\w.]+)=((?:[\w.~-]+\/|\*\/)*(?:[\w.~-]+|\*\*?))$/;
const CONSTRAINED = /^\s*([\w.-]+)\s*:\s*(.+?)\s*$/s;

/** ASP.NET, Starlette and others name a type there, which the parameter's schema says again. */
const CONVERTER =
  /^(\*|(int|long|bool|datetime|decimal|double|float|guid|uuid|alpha|str|string|slug|path|required|(min|max|(min|max)?length|range|regex)\(.*\))(:.*|\?)?)$/s;

/** With none of these signs, a colon is a part of the name, as in `{dc:identifier}`. */
const SIGN_OF_PATTERN = /[\\[(|+*?{]/;

export function readPlaceholder(written: string): Placeholder {
  const [, field, resourceName] = RESOURCE_NAME.exec(written) ?? [];
  if (field !== undefined) {
    return { name: field, written, ...(resourceName !== "*" && { resourceName }) };
  }
  const [, name = written, constraint = ""] = CONSTRAINED.exec(written) ?? [];
  if (CONVERTER.test(constraint)) {
    return { name, written, ...(constraint === "path" && { resourceName: "**" }) };
  }
  return SIGN_OF_PATTERN.test(constraint)
    ? { name, written, routePattern: `^(?:${constraint})$` }
    : { name: written, written };
}

/** Today's gRPC gateways write a plain `{name}`, and give it a pattern such as `kilns/[^/]+`. */
export function findResourceNameIn(pattern: string | undefined): string | undefined {
  const bare = pattern?.replace(/^\^|\$$/g, "") ?? "";
  return /^[\w-]+(\/[\w-]+)*\/(\[\^\/\]\+(\/[\w-]+|\/\[\^\/\]\+)*(\/\.\+)?|\.\+)$/.test(bare)
    ? bare.replaceAll("[^/]+", "*").replace(/\.\+$/, "**")
    : undefined;
}

/** The segments of a resource name, with this text for each wildcard. */
export function fillWildcards(resourceName: string, text: string): string[] {
  return resourceName.split("/").map((segment) => (segment.startsWith("*") ? text : segment));
}
