// Writes the binary for this machine, and the portable bundles with their types, to dist/.
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildBinary } from "./build/binary.ts";

const { values } = parseArgs({
  options: {
    out: { type: "string", default: "dist" },
    "binary-only": { type: "boolean" },
    "bundles-only": { type: "boolean" },
  },
});
const out = resolve(values.out);

if (!values["bundles-only"]) {
  await buildBinary(join(out, "openapi-testgen"));
}
if (!values["binary-only"]) {
  await (await import("./build/bundles.ts")).buildBundles(out);
}
