import { documentWith } from "../../support/generate.ts";

export const CAP = {
  name: "cap",
  in: "query",
  required: true,
  schema: { type: "integer", maximum: 10 },
};

const RESPONSES = { 200: { description: "" }, 400: { description: "" } };

/** A document with `GET /NAME` for each name, with the operation that `describe` gives. */
export function documentWithReads(names, describe, rest = {}) {
  const paths = names.map((name) => [
    `/${name}`,
    { get: { operationId: name, responses: RESPONSES, ...describe(name) } },
  ]);
  return { ...documentWith({}, rest), paths: Object.fromEntries(paths) };
}

/** Checks `cap` by its schema, but forgets the maximum at these paths. */
export function forgetMaximumAt(...names) {
  return ({ path, query }) => {
    const isInRange = Number(query.cap) <= 10 || names.includes(path.slice(1));
    return /^-?\d+$/.test(query.cap) && isInRange ? 200 : 400;
  };
}

export const listTitles = ({ report }) => report.findings.map(({ title }) => title);
