import { readFileSync } from "node:fs";
import * as moduleApi from "node:module";
import { fileURLToPath } from "node:url";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { describeError } from "../../model/errors.ts";
import type { HostedModules } from "./hosted-modules.ts";

const SCHEME = "testgen:";
const GLOBAL_KEY = "openapi-testgen.hosted";

/** Gives the source of the modules whose URLs match. */
interface ModuleSources {
  readonly names: readonly string[];
  readonly urls: RegExp;
  read(url: string): string;
}

/** For Deno and Node. Deno reads TypeScript itself; for Node the types are taken out here. */
export async function hostByHooks(modules: HostedModules): Promise<void> {
  Object.assign(globalThis, { [Symbol.for(GLOBAL_KEY)]: modules });
  const stripper = "Deno" in globalThis ? undefined : await import("./strip-types.ts");
  const sources: ModuleSources = {
    names: Object.keys(modules),
    urls: new RegExp(stripper ? `^${SCHEME}|^file:.*\\.m?ts$` : `^${SCHEME}`),
    read(url) {
      if (url.startsWith(SCHEME) || !stripper) {
        return buildReexport(url.slice(SCHEME.length), modules);
      }
      const path = fileURLToPath(url);
      return stripper.stripTypes(readFileSync(path, "utf8"), path);
    },
  };
  if (typeof Reflect.get(moduleApi, "registerHooks") === "function") {
    hookInThread(sources);
  } else {
    hookInWorker(sources);
  }
}

/** A hook can only give source text, so that text fetches the real module from a global. */
function buildReexport(name: string, modules: HostedModules): string {
  const names = Object.keys(modules[name] ?? {}).filter((key) => key !== "default");
  return `export const { ${names.join(", ")} } = globalThis[Symbol.for("${GLOBAL_KEY}")]["${name}"];`;
}

function hookInThread({ names, urls, read }: ModuleSources): void {
  moduleApi.registerHooks({
    resolve: (name, context, next) =>
      names.includes(name) ? { url: SCHEME + name, shortCircuit: true } : next(name, context),
    load: (url, context, next) =>
      urls.test(url)
        ? { format: "module", source: read(url), shortCircuit: true }
        : next(url, context),
  });
}

/**
 * The same hooks for Node 20, which runs them in a worker. They ask this thread for each source.
 */
const WORKER_HOOKS = `
let names, urls, port;
export function initialize(data) {
  ({ names, urls, port } = data);
}
export const resolve = (name, context, next) =>
  names.includes(name) ? { url: "${SCHEME}" + name, shortCircuit: true } : next(name, context);
export async function load(url, context, next) {
  if (!urls.test(url)) return next(url, context);
  const { port1, port2 } = new MessageChannel();
  port.postMessage({ url, reply: port2 }, [port2]);
  const { source, error } = await new Promise((answered) => port1.once("message", answered));
  if (error) throw new Error(error);
  return { format: "module", source, shortCircuit: true };
}`;

function hookInWorker({ names, urls, read }: ModuleSources): void {
  const { port1, port2 } = new MessageChannel();
  port1.on("message", ({ url, reply }: { url: string; reply: MessagePort }) => {
    try {
      reply.postMessage({ source: read(url) });
    } catch (thrown) {
      reply.postMessage({ error: describeError(thrown) });
    }
  });
  port1.unref();
  const hooks = `data:text/javascript,${encodeURIComponent(WORKER_HOOKS)}`;
  moduleApi.register(hooks, { data: { names, urls, port: port2 }, transferList: [port2] });
}
