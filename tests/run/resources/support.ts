import { runSuites } from "../../../src/index.ts";
import { KEY } from "./studio-api.ts";
import { STUDIO_DOCUMENT } from "./studio-document.ts";

/** Runs in this process, with the studio's credential. `config` is the rest of the config. */
export function runStudio(api, run = {}, { document = STUDIO_DOCUMENT, controls, ...config } = {}) {
  // A pot names a glaze, and a run can only find those.
  const allow = document.paths["/kilns/{kilnId}/pots"] ? ["POST /kilns/*/pots"] : [];
  return runSuites(
    document,
    { ...config, run: { baseUrl: api.url, headers: { "X-Key": KEY }, allow, ...run } },
    controls,
  );
}

export const describeRoute = ({ method, path }) => `${method} ${path}`;

export const listReached = ({ operations }) =>
  operations.filter(({ reached }) => reached).map(describeRoute);

export const findOperation = ({ operations }, route) =>
  operations.find((one) => describeRoute(one) === route);

export const listCases = ({ operations }) => operations.flatMap(({ cases }) => cases);

export const listOutcomes = (cases) =>
  [...new Set(cases.map(({ verdict, cause }) => `${verdict} ${cause}`))].sort();
