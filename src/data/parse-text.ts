import { parseDocument, visit } from "yaml";
import { InputError, messageOf } from "../model/errors.ts";
import { narrowInteger, tryParseJson } from "./json.ts";

/** Reads JSON or YAML 1.2, whichever the text is. `source` names it in errors. */
export function parseText(text: string, source: string): unknown {
  const json = /^\s*[[{]/.test(text) ? tryParseJson(text) : undefined;
  return json ?? parseYaml(text, source);
}

function parseYaml(text: string, source: string): unknown {
  const document = parseDocument(text, { intAsBigInt: true, merge: true, schema: "core", logLevel: "error" });
  const [error] = document.errors;
  if (error) {
    const { line, col } = error.linePos?.[0] ?? { line: 1, col: 1 };
    throw new InputError(`${source}:${line}:${col}: ${error.message.replace(/ at line \d+.*/s, "")}`);
  }
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === "bigint") node.value = narrowInteger(node.value);
    },
  });
  try {
    return document.toJS();
  } catch (thrown) {
    throw new InputError(`${source}: ${messageOf(thrown)}`);
  }
}
