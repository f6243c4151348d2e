import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isObject } from "../data/values.ts";
import type { Container } from "../model/container.ts";
import { describeError, InputError } from "../model/errors.ts";
import { describeFileError } from "../parsing/read-text.ts";
import { MODULE, type TestGenerationModule } from "../rules/module.ts";
import type { EditableContainer } from "./editable-container.ts";

const HOOKS = ["extraSimpleSchemaRules", "extraAuthRules", "schemaValueProviders", "configure"];

/**
 * Adds the default export of each file to the modules. A file that is named twice is loaded once.
 */
export async function loadPlugins(container: Container, files: readonly string[]): Promise<void> {
  const filesByPath = new Map(files.map((file) => [resolve(file), file]));
  for (const [path, file] of filesByPath) {
    const module = readModule(await importFile(path, file), file);
    (container as EditableContainer).actingFor(`the plugin ${file}`, () =>
      container.add(MODULE, module),
    );
  }
}

async function importFile(path: string, file: string): Promise<{ default?: unknown }> {
  let isFile: boolean;
  try {
    isFile = statSync(path).isFile();
  } catch (thrown) {
    throw loadError(file, `${describeFileError(thrown)}.`);
  }
  if (!isFile || !/\.[cm]?[jt]s$/.test(path)) {
    throw loadError(file, "it is not a .ts or .js file.");
  }
  try {
    return await import(pathToFileURL(path).href);
  } catch (thrown) {
    const error = loadError(file, describeImportError(thrown));
    if (thrown instanceof Error) {
      error.stack = thrown.stack;
    }
    throw error;
  }
}

/** Bun keeps the place of a syntax error beside its message, and several of them in a list. */
function describeImportError(thrown: unknown): string {
  const first: unknown = thrown instanceof AggregateError ? (thrown.errors[0] ?? thrown) : thrown;
  const { message = describeError(first), position } = Object(first) as {
    message?: string;
    position?: { file: string; line: number; column: number } | null;
  };
  return position ? `${message} (${position.file}:${position.line}:${position.column})` : message;
}

function readModule(
  { default: exported }: { default?: unknown },
  file: string,
): TestGenerationModule {
  const members = (typeof exported === "function" ? exported.prototype : exported) as unknown;
  if (!isObject(members) || !HOOKS.some((name) => name in members)) {
    throw loadError(
      file,
      `its default export must be a module, with an id and any of ${HOOKS.join(", ")}.`,
    );
  }
  const wrongHook = HOOKS.find(
    (name) => members[name] !== undefined && typeof members[name] !== "function",
  );
  if (wrongHook) {
    throw loadError(file, `its ${wrongHook} must be a function.`);
  }
  return exported as TestGenerationModule;
}

function loadError(file: string, cause: string): InputError {
  return new InputError(`Cannot load the plugin ${file}: ${cause}`);
}
