import { existsSync, lstatSync, writeFileSync } from "node:fs";
import configJsonSchema from "../../../schemas/config.schema.json" with { type: "json" };
import { selectLoadSettings } from "../../config/load-settings.ts";
import { InputError, UsageError } from "../../model/errors.ts";
import { NAME } from "../../model/product.ts";
import { describeFileError } from "../../parsing/read-text.ts";
import { loadDocument } from "../../spec/load-document.ts";
import type { Flags } from "../flags.ts";
import { DEFAULT_CONFIG_FILE, setUp } from "../setup.ts";
import { printConfig, printNextSteps } from "./print-starter.ts";
import { planStarter } from "./starter.ts";

const INSTALLED_SCHEMA = `node_modules/${NAME}/schemas/config.schema.json`;
/** The schema is published at no address, so a project without the npm package gets a copy. */
const COPIED_SCHEMA = `${NAME}.schema.json`;

export async function initCommand(flags: Flags): Promise<number> {
  const { options, logger } = await setUp(flags, { readsDefaultConfig: false });
  const { specFile } = options;
  if (specFile === undefined) {
    throw new UsageError(`init needs a document, as in "${NAME} init openapi.yaml".`);
  }
  if (specFile === "-") {
    throw new UsageError("init needs a path or a URL, which later commands can read again.");
  }
  if (isTaken(DEFAULT_CONFIG_FILE)) {
    throw new InputError(`${DEFAULT_CONFIG_FILE} exists already, and is left as it is.`);
  }

  // The warnings about the document are left to `validate`, and to the commands that they bear on.
  const document = await loadDocument({ path: specFile }, selectLoadSettings(options), () => {});
  const starter = planStarter(document, specFile, options.parserSettings);
  const schemaFile = existsSync(INSTALLED_SCHEMA) ? INSTALLED_SCHEMA : COPIED_SCHEMA;

  const writeNewFile = (path: string, text: string): void => {
    createFile(path, text);
    logger.info(`Wrote ${path}`);
  };
  if (!isTaken(schemaFile)) {
    writeNewFile(schemaFile, `${JSON.stringify(configJsonSchema)}\n`);
  }
  writeNewFile(DEFAULT_CONFIG_FILE, printConfig(starter, schemaFile));

  if (starter.specFile !== specFile || flags.all("spec-header").length > 0) {
    logger.warn(
      "What logs in to the document's server is not saved. Give it to each command with --spec-header.",
    );
  }
  process.stdout.write(printNextSteps(starter));
  return 0;
}

/** A link that leads nowhere takes the name too. */
function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function createFile(path: string, text: string): void {
  try {
    writeFileSync(path, text, { flag: "wx" });
  } catch (thrown) {
    throw new InputError(`Cannot write ${path}: ${describeFileError(thrown)}.`);
  }
}
