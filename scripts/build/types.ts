import { join } from "node:path";
import { build } from "rolldown";
import { dts } from "rolldown-plugin-dts";
import { ROOT } from "./bun.ts";

/**
 * Writes an entry's declarations as one file. It imports nothing, and lacks the members marked
 * `@internal`.
 */
export async function buildTypes(name: string, out: string): Promise<void> {
  const { output } = await build({
    cwd: ROOT,
    input: `src/${name}.ts`,
    plugins: [dts({ cwd: ROOT, dtsOnly: true, logger: { ...console, info() {}, warn() {} } })],
    checks: { bundlerTimings: false },
    external: /^node:/,
    write: false,
  });
  // A private member would make a class in one file differ from the same class in another.
  await Bun.write(
    join(out, `${name}.d.ts`),
    output[0].code.replace(/^\s+private (readonly )?\w+\??;\n/gm, ""),
  );
}
