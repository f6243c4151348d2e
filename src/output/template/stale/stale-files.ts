import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { compareText } from "../../../data/collections.ts";
import { InputError } from "../../../model/errors.ts";
import { withLineFeeds } from "../../../parsing/parse-text.ts";
import type { Operation } from "../../../spec/document.ts";
import type { ArtifactContext } from "../../artifact-generator.ts";
import type { FileNames } from "../file-names.ts";
import type { Template } from "../renderer.ts";
import { readGeneratedTests } from "./generated-file.ts";

export interface StaleFileSearch {
  readonly context: ArtifactContext;
  readonly fileNames: FileNames;
  readonly template: Template;
  /** The forms in which the comment at the top of each file can be written. */
  readonly header: readonly string[];
  readonly prune: boolean;
  /** Gives the title that the built-in sets put at the top of an operation's file. */
  writeTitle(operation: Operation): string;
}

/**
 * Finds the files that an earlier run wrote for an operation that has no tests now, and reports or
 * removes them.
 */
export class StaleFiles {
  private readonly current = new Set<string>();
  private readonly copies = new Set<string>();

  private constructor(
    private readonly search: StaleFileSearch,
    /**
     * The text of each file that is named like a test file, but belongs to no operation of the
     * document.
     */
    private readonly orphans: ReadonlyMap<string, string>,
    private readonly found: readonly string[],
  ) {}

  static scan(search: StaleFileSearch): StaleFiles {
    const { context, fileNames } = search;
    const found = listMatchingFiles(
      dirname(context.files.pathOf("file")),
      fileNames.buildMatchers(),
    );
    const operations = found.length === 0 ? [] : context.document.operations;
    const owned = new Set(operations.map((operation) => foldPath(fileNames.find(operation))));
    const orphans = found.filter((name) => !owned.has(foldPath(name)));
    return new StaleFiles(
      search,
      new Map(orphans.map((name) => [name, readIfText(name, context)])),
      found,
    );
  }

  /**
   * Notes a file of this run. Another file with the same title is either what the operation was
   * called before, or a user's copy. It is taken for a copy, and stays, unless this file has all
   * that it has but for its name.
   */
  noteCurrent(operation: Operation, name: string, render: () => string): void {
    this.current.add(foldPath(name));
    const title = this.search.writeTitle(operation);
    const namesakes = [...this.orphans].filter(([, text]) => text.includes(title));
    if (namesakes.length === 0) {
      return;
    }
    const lines = new Set(render().split("\n"));
    for (const [orphan, text] of namesakes) {
      const className = stripExtensions(orphan);
      if (text.split("\n").some((line) => !lines.has(line) && !line.includes(className))) {
        this.copies.add(orphan);
      }
    }
  }

  /**
   * Call this once all suites are taken, since only then is it known which operations were left
   * out.
   */
  finish(): void {
    const { context, fileNames, template, header, writeTitle } = this.search;
    const leftOut = context.document.operations.filter(({ name }) => context.incomplete.has(name));
    const kept = new Set([
      ...this.current,
      ...leftOut.map((operation) => foldPath(fileNames.find(operation))),
    ]);
    for (const name of this.found) {
      if (kept.has(foldPath(name)) || this.copies.has(name)) {
        continue;
      }
      const text = this.orphans.get(name) ?? readIfText(name, context);
      if (leftOut.some((operation) => text.includes(writeTitle(operation)))) {
        continue;
      }
      const testNames = readGeneratedTests(text, template, header);
      if (testNames !== undefined) {
        this.reportOrPrune(name, testNames);
      }
    }
  }

  private reportOrPrune(fileName: string, testNames: readonly string[]): void {
    const { context, prune } = this.search;
    if (prune) {
      context.files.remove(fileName);
    }
    for (const caseName of testNames) {
      context.reportDrift({
        kind: prune ? "pruned" : "stale",
        file: context.files.pathOf(fileName),
        operationName: stripExtensions(fileName),
        caseName,
        reason: "is no longer generated",
      });
    }
  }
}

/** macOS and Windows take names that differ only in letter case for the same file. */
function foldPath(name: string): string {
  return join(name).toLowerCase();
}

function stripExtensions(name: string): string {
  return basename(name).replace(/\..*/, "");
}

function listMatchingFiles(folder: string, [matcher, ...deeper]: readonly RegExp[]): string[] {
  if (matcher === undefined || !existsSync(folder)) {
    return [];
  }
  const entries = readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => matcher.test(name))
    .sort((a, b) => compareText(a.name, b.name));
  if (deeper.length === 0) {
    return entries.filter((entry) => entry.isFile()).map(({ name }) => name);
  }
  return entries
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) =>
      listMatchingFiles(join(folder, name), deeper).map((inner) => join(name, inner)),
    );
}

function readIfText(name: string, { files }: ArtifactContext): string {
  try {
    return withLineFeeds(files.read(name) ?? "");
  } catch (thrown) {
    if (thrown instanceof InputError) {
      return "";
    }
    throw thrown;
  }
}
