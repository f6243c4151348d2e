/** A version of JSON Schema. The numbers are in the order of their publication. */
export type Draft = 4 | 6 | 7 | 2019 | 2020;

/** `legacy` is the subset of draft 4 that Swagger 2.0 and OpenAPI 3.0 have. */
export type Dialect = "legacy" | Draft;

const DRAFT_ADDRESS =
  /^https?:\/\/json-schema\.org\/draft(?:-0([467])|\/(2019|2020)-\d\d)\/(?:hyper-)?schema#?$/;
const OPENAPI_ADDRESS = /^https?:\/\/spec\.openapis\.org\/oas\/3\.[12]\/dialect\//;

/**
 * The draft that the value of `$schema` or `jsonSchemaDialect` names, if it is one that we know.
 */
export function parseDraft(address: string | undefined): Draft | undefined {
  if (address === undefined) {
    return undefined;
  }
  if (OPENAPI_ADDRESS.test(address)) {
    return 2020;
  }
  const match = DRAFT_ADDRESS.exec(address);
  return match ? (Number(match[1] ?? match[2]) as Draft) : undefined;
}

/**
 * The first and the last draft of each keyword that not every dialect has. `legacy` has none of
 * them.
 */
const LIFETIMES = new Map<string, readonly [first: Draft, last: Draft]>([
  ["additionalItems", [4, 2019]],
  ["dependencies", [4, 7]],
  ["patternProperties", [4, 2020]],
  ["const", [6, 2020]],
  ["contains", [6, 2020]],
  ["propertyNames", [6, 2020]],
  ["if", [7, 2020]],
  ["then", [7, 2020]],
  ["else", [7, 2020]],
  ["$recursiveRef", [2019, 2019]],
  ["dependentRequired", [2019, 2020]],
  ["dependentSchemas", [2019, 2020]],
  ["minContains", [2019, 2020]],
  ["maxContains", [2019, 2020]],
  ["unevaluatedItems", [2019, 2020]],
  ["unevaluatedProperties", [2019, 2020]],
  ["$dynamicRef", [2020, 2020]],
  ["prefixItems", [2020, 2020]],
]);

/** Whether every validator of the dialect enforces the keyword. */
export function hasKeyword(dialect: Dialect, keyword: string): boolean {
  const lifetime = LIFETIMES.get(keyword);
  if (lifetime === undefined) {
    return true;
  }
  return dialect !== "legacy" && dialect >= lifetime[0] && dialect <= lifetime[1];
}

export function ignoresRefSiblings(dialect: Dialect): boolean {
  return dialect === "legacy" || dialect <= 7;
}
