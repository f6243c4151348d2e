import { createRequire } from "node:module";
import { join } from "node:path";

/** The folder where .ci/checks/50-live-servers.sh installs the packages. */
export const TOOLS = process.env.LIVE_TOOLS;
if (!TOOLS) {
  throw new Error("Run these tests with `.ci/run live-servers`.");
}

export const requireTool = createRequire(join(TOOLS, "package.json"));

export const failuresOf = ({ cases }) => cases.filter(({ verdict }) => verdict === "failed");

/** The cases that break the constraint at a pointer and no other. A null, for one, may break `type` and `const`. */
export const casesAt = ({ cases }, pointer) =>
  cases.filter(({ constraints }) => constraints.length === 1 && constraints[0].pointer === pointer);

export const namesOf = (cases) => cases.map(({ name }) => name);
