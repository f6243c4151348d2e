import { readFileSync } from "node:fs";
import type { HostedModules } from "./hosted-modules.ts";

const DECORATOR = /@\w+\(/;

export function hostInBun(modules: HostedModules): void {
  const transpiler = new Bun.Transpiler({
    loader: "ts",
    target: "bun",
    trimUnusedImports: true,
    tsconfig: JSON.stringify({ compilerOptions: { experimentalDecorators: true } }),
  });
  Bun.plugin({
    name: "plugin host",
    setup(build) {
      for (const [name, exports] of Object.entries(modules)) {
        build.module(name, () => ({ exports: { ...exports }, loader: "object" }));
      }
      // Without a tsconfig.json that asks for them, Bun would drop a plugin's parameter decorators
      // in silence.
      build.onLoad({ filter: /\.m?ts$/ }, ({ path }) => {
        const source = readFileSync(path, "utf8");
        if (!DECORATOR.test(source)) {
          return { contents: source, loader: "ts" };
        }
        return { contents: transpiler.transformSync(source), loader: "js" };
      });
    },
  });
}
