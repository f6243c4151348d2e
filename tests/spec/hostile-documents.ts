import { withBody, withOperation } from "./loading.ts";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const to = (i) => ({ $ref: `#/components/schemas/S${i}` });
const LEAF = {
  type: "object",
  required: ["n"],
  properties: { n: { type: "integer", minimum: 1 } },
};

/** A body of the schema S0, where each schema is made of the next one. */
function chain(length, link, last = LEAF) {
  const schemas = Object.fromEntries(times(length, (i) => [`S${i}`, link(to(i + 1), i)]));
  return withBody(to(0), { components: { schemas: { ...schemas, [`S${length}`]: last } } });
}

const HEAD = "openapi: 3.1.0\n";
const aliasLevels = (wrap, count = 40) =>
  times(count, (i) => `x-${i + 1}: &a${i + 1} ${wrap(times(9, () => `*a${i}`))}`).join("\n");
const holding = (name, schema) => ({
  type: "object",
  required: [name],
  properties: { [name]: schema },
});

/** Refused as a whole, with the words that the message must have. */
export const REFUSED = {
  "an alias bomb": [
    `${HEAD}x-0: &a0 [lol]\n${aliasLevels((all) => `[${all}]`)}`,
    "maxAliasExpansion",
  ],
  "a merge bomb": [
    `${HEAD}x-0: &a0 {k: v}\n${aliasLevels((all) => `{<<: [${all}]}`)}`,
    "maxAliasExpansion",
  ],
  "many aliases of a long text": [
    `${HEAD}x-a: &a ${"a".repeat(500_000)}\nx-b: [${times(50_000, () => "*a")}]`,
    "maxAliasExpansion",
  ],
  "an alias inside its anchor": [`${HEAD}paths: &p {/a: *p}`, "inside its own anchor"],
  "deep JSON": [
    `{"openapi": "3.1.0", "x": ${"[".repeat(1e6)}${"]".repeat(1e6)}}`,
    "yamlNestingDepthLimit",
  ],
  "deep YAML in flow style": [`${HEAD}x: ${"{a: ".repeat(1e6)}`, "yamlNestingDepthLimit"],
  "deep YAML in block style": [`${HEAD}x:\n${"- ".repeat(1e6)}a`, "yamlNestingDepthLimit"],
  "deep YAML behind a fault": [
    `${HEAD}a: "\u0001"\nx: ${"[".repeat(1e6)}`,
    "yamlNestingDepthLimit",
  ],
  "a path item that refers to itself": [
    withOperation({}, { paths: { "/a": { $ref: "#/paths/~1a" } } }),
    "back to itself",
  ],
  "a loop of 20,000 references": [chain(20_000, (next) => next, to(0)), "back to itself"],
};

/** Taken, so the suites are written. */
export const SURVIVED = {
  "aliases just under their limit, as the expected body of every case": [
    `${HEAD}x-0: &a0 [lol]\n${aliasLevels((all) => `[${all}]`, 5)}`,
    `paths: {/a: {get: {parameters: [${times(100, (i) => `{name: p${i}, in: query, schema: {maximum: 1}}`)}],`,
    "  responses: {400: {content: {application/json: {example: [*a5, *a5, *a5]}}}}}}}",
  ].join("\n"),
  "a chain of 20,000 references": chain(20_000, (next) => next),
  "allOf that takes itself in": chain(3, (next) => ({ allOf: [next, LEAF] }), to(0)),
  "unions that take themselves in": chain(
    3,
    (next) => ({ oneOf: [next, { anyOf: [next, LEAF] }] }),
    to(0),
  ),
  "a required property of its own kind": chain(1, (next) => holding("a", next), to(0)),
  "5,000 levels of required properties": chain(5_000, (next) => holding("a", next)),
  "5,000 levels of allOf": chain(5_000, (next) => ({ allOf: [next] })),
  "5,000 levels of not": chain(5_000, (next) => ({ not: next })),
  "allOf that doubles 40 times": chain(40, (next) => ({ allOf: [next, { allOf: [next] }] })),
  "oneOf that doubles 20 times": chain(20, (next) => ({ oneOf: [next, { allOf: [next] }] })),
  "anyOf that doubles 40 times": chain(40, (next, i) => ({
    anyOf: times(2, (j) => holding(`p${i}${j}`, next)),
  })),
  "conditions that double 40 times": chain(40, (next) => ({ if: next, then: next, else: next })),
  "required properties that double 40 times": chain(40, (next) => ({
    required: ["a", "b"],
    properties: { a: next, b: next },
  })),
  "optional properties that multiply 40 times": chain(40, (next) => ({
    properties: { a: next, b: next, c: next },
  })),
  "arrays that multiply 40 times": chain(40, (next) => ({
    type: "array",
    minItems: 100,
    items: next,
  })),
  "a product of 20 unions": withBody({
    allOf: times(20, (i) => ({
      oneOf: times(3, (j) => holding(`p${i}-${j}`, { type: "integer" })),
    })),
  }),
  "a pattern that backtracks": withBody(
    holding("a", { pattern: "^(a+)+$", examples: [`${"a".repeat(60)}!`] }),
  ),
  "a pattern of endless length": withBody(
    holding("a", { type: "string", pattern: "^((a{1000}){1000}){1000}$" }),
  ),
  "maxLength: 2147483647": withBody(holding("a", { type: "string", maxLength: 2147483647 })),
  "minLength: 2147483647": withBody(holding("a", { type: "string", minLength: 2147483647 })),
  "minItems: 1000000": withBody(holding("a", { type: "array", minItems: 1e6, uniqueItems: true })),
  "minProperties: 1000000": withBody({ type: "object", minProperties: 1e6 }),
  "numbers at the ends of the range": withBody(
    holding("a", { minimum: -1e308, maximum: 1e308, multipleOf: 5e-324 }),
  ),
};
