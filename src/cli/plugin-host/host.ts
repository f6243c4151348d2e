import * as tsyringe from "tsyringe";
import * as exampleValue from "../../example-value.ts";
import * as library from "../../index.ts";
import type { Container } from "../../model/container.ts";
import { NAME } from "../../model/product.ts";
import * as testing from "../../testing.ts";
import { loadPlugins } from "../../wiring/load-plugins.ts";
import type { HostedModules } from "./hosted-modules.ts";

/**
 * A plugin gets the running program's own copies: it needs no `node_modules`, and its classes are
 * the program's.
 */
const HOSTED: HostedModules = {
  [NAME]: library,
  [`${NAME}/example-value`]: exampleValue,
  [`${NAME}/testing`]: testing,
  tsyringe,
  "reflect-metadata": {},
};

/**
 * Loads plugins with those modules at hand. That changes how the process imports, so the library
 * does not do it.
 */
export async function hostPlugins(container: Container, files: readonly string[]): Promise<void> {
  if ("Bun" in globalThis) {
    const { hostInBun } = await import("./bun.ts");
    hostInBun(HOSTED);
  } else {
    const { hostByHooks } = await import("./module-hooks.ts");
    await hostByHooks(HOSTED);
  }
  await loadPlugins(container, files);
}
