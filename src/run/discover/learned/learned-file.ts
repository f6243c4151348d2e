import { existsSync } from "node:fs";
import { type Document, isMap, isNode, parseDocument } from "yaml";
import type { TestGeneratorExecutionOptions } from "../../../config/config.ts";
import { stringifyJson } from "../../../data/json.ts";
import { isObject } from "../../../data/values.ts";
import { describeError, type GenerationError, UsageError } from "../../../model/errors.ts";
import type { Logger } from "../../../model/logger.ts";
import { StagedFiles } from "../../../output/staged-files.ts";
import { readText } from "../../../parsing/read-text.ts";
import type { Engine } from "../../engine.ts";
import type { Reach } from "../../report/reach-report.ts";
import {
  type ConfigEntry,
  createLastingValueTest,
  LEARNED_SECTIONS,
  listGivenEntries,
  listLearnedEntries,
} from "./learn.ts";

const HEADING = ` What "openapi-testgen run --save-learned" found out about this API. Use it with --config-file.
 You may edit it and add settings. A later run changes only the entries that it learns.`;

/** The config file of `--save-learned`. Whatever else it holds stays, comments included. */
export class LearnedFile {
  private constructor(readonly path: string) {}

  /**
   * The file is checked before the run, so that a broken one costs no run and is never overwritten.
   */
  static open(path: string): LearnedFile {
    readConfig(path);
    return new LearnedFile(path);
  }

  /** A failure is an error in the report, so that the run's results are still shown. */
  save(
    engine: Engine,
    reach: Reach,
    options: TestGeneratorExecutionOptions,
    logger: Logger,
  ): GenerationError[] {
    try {
      this.write(engine, reach, options);
      logger.info(`Wrote ${this.path}`);
      return [];
    } catch (thrown) {
      return [{ operation: "The run", element: "--save-learned", message: describeError(thrown) }];
    }
  }

  private write(
    engine: Engine,
    reach: Reach,
    { resources, testGenerationSettings }: TestGeneratorExecutionOptions,
  ): void {
    const config = readConfig(this.path);
    const isLasting = createLastingValueTest(engine.context);
    const given = listGivenEntries(resources, testGenerationSettings.validValues);
    const missing = given.filter(
      ({ path, value }) => !config.hasIn(path) && !isEmptyMap(value) && isLasting(value),
    );
    for (const entry of [...missing, ...listLearnedEntries(engine, reach)]) {
      if (entry.value !== undefined) {
        setEntry(config, entry);
      } else if (config.hasIn(entry.path)) {
        config.deleteIn(entry.path);
      }
    }

    const files = new StagedFiles(".");
    try {
      files.writeAt(this.path, this.print(config));
      files.commit();
    } finally {
      files.discard();
    }
  }

  private print(config: Document): string {
    if (/\.json$/i.test(this.path)) {
      return `${stringifyJson(config.toJS(), "  ")}\n`;
    }
    return config.toString({ lineWidth: 0 });
  }
}

function readConfig(path: string): Document {
  const text = existsSync(path) ? readText(path) : "";
  const config: Document = parseDocument(text, { intAsBigInt: true });
  if (text.trim() === "") {
    config.commentBefore = HEADING;
  }
  config.contents ??= config.createNode({});
  const fault = findFault(config);
  if (fault !== undefined) {
    throw new UsageError(`--save-learned cannot add to ${path}. ${fault}.`);
  }
  return config;
}

function findFault(config: Document): string | undefined {
  const [error] = config.errors;
  if (error !== undefined) {
    return error.message.split("\n")[0]?.replace(/:$/, "");
  }
  if (!isMap(config.contents)) {
    return "It is no map of settings";
  }
  const section = LEARNED_SECTIONS.find(
    (path) => config.getIn(path) != null && !isMap(config.getIn(path)),
  );
  return section && `"${section.join(".")}" is no map`;
}

function setEntry(config: Document, { path, value }: ConfigEntry): void {
  const old = config.getIn(path, true);
  if (isNode(old) && stringifyJson(old.toJS(config)) === stringifyJson(value)) {
    return;
  }
  // A key with nothing after it, such as `resources:`, is null and cannot take entries.
  for (const length of path.keys()) {
    const parentPath = path.slice(0, length);
    if (length > 0 && config.getIn(parentPath) == null) {
      config.setIn(parentPath, config.createNode({}));
    }
  }
  const node = config.createNode(value, { aliasDuplicateObjects: false, flow: true });
  if (isNode(old)) {
    node.comment = old.comment;
  }
  config.setIn(path, node);
}

function isEmptyMap(value: unknown): boolean {
  return isObject(value) && Object.keys(value).length === 0;
}
