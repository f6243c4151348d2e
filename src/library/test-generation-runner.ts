import { fileURLToPath } from "node:url";
import { type Config, resolveConfig } from "../config/config.ts";
import { createContainer } from "../container.ts";
import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { HttpRequest } from "../http/encoder.ts";
import { type Job, openJob } from "../jobs/job.ts";
import { openRun } from "../jobs/run-job.ts";
import { writeArtifacts } from "../jobs/write-artifacts.ts";
import type { Container } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import type { GenerationReport } from "../model/report.ts";
import type { TestCase, TestSuite } from "../model/test-case.ts";
import { describeRoute } from "../model/test-case.ts";
import { MODULE, type TestGenerationModule } from "../rules/module.ts";
import type { RunReport } from "../run/report/run-report.ts";
import type { RunControls } from "../run/run-event.ts";
import type { DocumentInput } from "../spec/load-document.ts";
import { loadPlugins } from "../wiring/load-plugins.ts";

/**
 * An OpenAPI document: a path or URL, its text, or its parsed content. A string is text if it has a
 * line break or starts with `{`; `{ text }` and `{ path }` leave no doubt.
 */
export type DocumentSource =
  string | URL | { readonly text: string } | { readonly path: string } | object;

/** What a `TestGenerationRunner` is made from. */
export interface RunnerOptions {
  /** From `createContainer()`. The runner does not change it. */
  readonly container?: Container;
  readonly modules?: readonly TestGenerationModule[];
}

/** The suites of a document, in memory. */
export interface GenerationResult {
  /**
   * Sorted by name, as in the suite file. They hold what succeeded; `report.errors` says what did
   * not.
   */
  readonly suites: TestSuite[];
  readonly report: GenerationReport;
  /** The exact request of a case. Without a base URL, its `url` starts at the path. */
  encode(testCase: TestCase, baseUrl?: string): HttpRequest;
}

/** What a generator did to the files. */
export interface WriteResult {
  /**
   * The paths that were created, replaced or removed. After an error there are none, unless
   * `alwaysWriteTests`.
   */
  readonly changed: string[];
  readonly report: GenerationReport;
}

/** Generates with one container and one set of modules, any number of times. It prints nothing. */
export class TestGenerationRunner {
  constructor(private readonly parts: RunnerOptions = {}) {}

  /** Makes the suites and writes nothing. Without a document, it takes the config's `specFile`. */
  async generate(document?: DocumentSource, config: Config = {}): Promise<GenerationResult> {
    const job = await this.open(document, config);
    const generated = [...job.generation.suites(job.document)];
    const byRoute = new Map<string, GeneratedSuite>(
      generated.map((one) => [describeRoute(one.suite), one]),
    );
    return {
      suites: generated.map(({ suite }) => suite),
      report: job.generation.report,
      encode(testCase, baseUrl) {
        const holder = byRoute.get(describeRoute(testCase));
        if (holder === undefined) {
          throw new UsageError(`No suite was generated for ${describeRoute(testCase)}.`);
        }
        return holder.encode(testCase, baseUrl);
      },
    };
  }

  /** Writes the files of the config's `generator` to its `outputDir`, as the command line does. */
  async write(document?: DocumentSource, config: Config = {}): Promise<WriteResult> {
    const job = await this.open(document, config);
    return { changed: [...(await writeArtifacts(job)).changed], report: job.generation.report };
  }

  /** Runs the suites against the config's `run.baseUrl`, as the command line does. */
  async run(
    document?: DocumentSource,
    config: Config = {},
    controls: RunControls = {},
  ): Promise<RunReport> {
    return openRun(await this.open(document, config), "program").start(controls);
  }

  private async open(document: DocumentSource | undefined, config: Config): Promise<Job> {
    const options = resolveConfig(config);
    const container = this.parts.container?.createChildContainer() ?? createContainer();
    for (const module of this.parts.modules ?? []) {
      container.add(MODULE, module);
    }
    await loadPlugins(container, options.plugins);
    return openJob(
      container,
      options,
      document === undefined ? undefined : toDocumentInput(document),
    );
  }
}

/** The suites of a document, and a report. It writes and prints nothing. */
export function generateSuites(
  document: DocumentSource,
  config?: Config,
): Promise<GenerationResult> {
  return new TestGenerationRunner().generate(document, config);
}

/**
 * Runs the suites of a document against the config's `run.baseUrl`, and removes what it made. It
 * prints nothing.
 */
export function runSuites(
  document: DocumentSource,
  config: Config,
  controls?: RunControls,
): Promise<RunReport> {
  return new TestGenerationRunner().run(document, config, controls);
}

function toDocumentInput(source: DocumentSource): DocumentInput {
  if (typeof source === "string") {
    return /\n|^\s*\{/.test(source) ? { text: source } : { path: source };
  }
  if (source instanceof URL) {
    return { path: source.protocol === "file:" ? fileURLToPath(source) : source.href };
  }
  if (typeof source !== "object" || source === null) {
    throw new UsageError(
      `The document must be a path, a URL, its text or its parsed content, not ${String(source)}.`,
    );
  }
  const [only, ...others] = Object.entries(source);
  const isWrapped =
    others.length === 0 && /^(text|path)$/.test(only?.[0] ?? "") && typeof only?.[1] === "string";
  return isWrapped ? (source as DocumentInput) : { content: source };
}
