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

/** A server that stores nothing gives the run no item of its own, so the shop's targets are named. */
export const SHOP_CONSENT = [
  ...["--allow-writes", "--allow", "POST /newsletter"],
  ...["--setting", "validValues.updateProduct.sku=ABC-1234"],
  ...["--setting", "validValues.removeLine.orderId=123e4567-e89b-42d3-a456-426614174000"],
  ...["--setting", "validValues.removeLine.line=7"],
];
