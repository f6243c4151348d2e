import { posix } from "node:path";

/**
 * For each file, by its path within the source folder, the files that it imports. Imports of types
 * count.
 */
type ImportGraph = ReadonlyMap<string, readonly string[]>;

const RELATIVE_IMPORT = /(?:from |import\(?\s*)"(\.[^"]+\.ts)"/g;

export async function readImportGraph(folder: string): Promise<ImportGraph> {
  const graph = new Map<string, string[]>();
  const files = [...new Bun.Glob("**/*.ts").scanSync(folder)].map((file) =>
    file.replaceAll("\\", "/"),
  );
  for (const file of files.sort()) {
    const source = await Bun.file(`${folder}/${file}`).text();
    const specifiers = [...source.matchAll(RELATIVE_IMPORT)].map(([, specifier = ""]) => specifier);
    const imported = specifiers.map((specifier) => posix.join(posix.dirname(file), specifier));
    graph.set(file, [...new Set(imported)]);
  }
  return graph;
}

export function findImportProblems(graph: ImportGraph, layers: readonly string[]): string[] {
  const topLevelNames = new Set([...graph.keys()].map(findLayer));
  const unlisted = [...topLevelNames].filter((name) => !layers.includes(name));
  if (unlisted.length > 0) {
    return unlisted.map((name) => `${name} is not among the LAYERS of check-imports.ts.`);
  }
  return [...findBackwardImports(graph, layers), ...findCycles(graph)];
}

function findLayer(file: string): string {
  return file.replace(/\/.*/, "");
}

function* findBackwardImports(graph: ImportGraph, layers: readonly string[]): Iterable<string> {
  const rank = (file: string): number => layers.indexOf(findLayer(file));
  for (const [file, imports] of graph) {
    for (const imported of imports) {
      if (rank(imported) > rank(file)) {
        yield `${file} imports ${imported}, which is in a later layer.`;
      }
    }
  }
}

function findCycles(graph: ImportGraph): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, importers: readonly string[]): void => {
    if (finished.has(file)) {
      return;
    }
    if (importers.includes(file)) {
      const cycle = [...importers.slice(importers.indexOf(file)), file];
      cycles.push(`A cycle: ${cycle.join(" -> ")}`);
      return;
    }
    for (const imported of graph.get(file) ?? []) {
      visit(imported, [...importers, file]);
    }
    finished.add(file);
  };
  for (const file of graph.keys()) {
    visit(file, []);
  }
  return cycles;
}
