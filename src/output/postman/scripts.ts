/// <reference path="../template/mustache-files.d.ts" />
import { transform } from "sucrase";
import { CodeWriter, listVariables } from "../exported/code-writer.ts";
import type { ExportedTest, Slot } from "../exported/model.ts";
import { camelCase } from "../exported/names.ts";
import { buildSetUpView } from "../exported/set-up-view.ts";
import { escapeComment, TYPESCRIPT } from "../exported/syntax.ts";
import type { TestExporter } from "../exported/test-exporter.ts";
import { compileTemplate, createLambda } from "../template/renderer.ts";
import functions from "../template/sets/typescript/functions.mustache" with { type: "text" };
import request from "../template/sets/typescript/request.mustache" with { type: "text" };
import tracking from "../template/sets/typescript/tracking.mustache" with { type: "text" };
import beforeRequest from "./before-request.mustache" with { type: "text" };
import collection from "./collection.mustache" with { type: "text" };

const writer = new CodeWriter(TYPESCRIPT, { functionName: camelCase, hasFixtures: false });
const BEFORE_REQUEST = compileTemplate(beforeRequest, "postman");

export interface ItemScripts {
  readonly test: ExportedTest;
  /** The Postman variable that stands in the request for each slot. */
  readonly variables: ReadonlyMap<Slot, string>;
  readonly skipReason: string | undefined;
  readonly hasSetUp: boolean;
}

/**
 * The collection's script defines `api` before each request. With set-up it holds the TypeScript
 * set's own code.
 */
export function buildCollectionEvents(exporter: TestExporter, hasSetUp: boolean): object[] {
  const view = {
    ...buildSetUpView(exporter, writer),
    hasSetUp,
    escapeComment: createLambda(escapeComment),
  };
  const typed = compileTemplate("{{> tracking}}{{> functions}}", "postman", {
    texts: { tracking, functions, request },
  });
  const setUpCode = hasSetUp ? toPlainScript(typed.render(view)) : "";
  const script = compileTemplate(collection, "postman").render({ ...view, setUpCode });
  return [buildEvent("prerequest", script)];
}

export function buildItemEvents({ test, variables, skipReason, hasSetUp }: ItemScripts): object[] {
  const setUp = writer.writeSetUp(test);
  const values = [...variables].map(([slot, name]) => ({ name, code: writer.writeParts([slot]) }));
  const calls = [
    ...[...setUp.needs, setUp.cleanUp ?? []].flat().map(({ name }) => name),
    ...(test.missing === undefined ? [] : ["skipIfMissing"]),
    ...[...variables.keys()].flatMap((slot) => (slot.kind === "fresh" ? ["fresh"] : [])),
    ...writer.listCredentialReaders(test.request).filter((name) => name !== "credential"),
  ];
  const before = BEFORE_REQUEST.render({
    ...setUp,
    values,
    calls: [...new Set(calls)].join(", "),
    credentials: listVariables(test).map(TYPESCRIPT.literal).join(", "),
    skipReason: skipReason === undefined ? null : TYPESCRIPT.literal(skipReason),
  });
  const events = [buildEvent("test", writeAssertion(test, hasSetUp))];
  return before.trim() === "" ? events : [buildEvent("prerequest", before), ...events];
}

function writeAssertion({ statuses }: ExportedTest, hasSetUp: boolean): string {
  const [first] = statuses;
  const title = TYPESCRIPT.literal(
    `The status is ${statuses.join(", ").replace(/, (\w+)$/, " or $1")}`,
  );
  const pattern = statuses.map((status) => String(status).replace("xx", "..")).join("|");
  const check =
    statuses.length === 1 && typeof first === "number"
      ? `pm.response.to.have.status(${first})`
      : `pm.expect(String(pm.response.code)).to.match(/^(${pattern})$/)`;
  const assertion = `pm.test(${title}, () => ${check});`;
  return hasSetUp
    ? `api.afterRequest({ pm, setInterval, clearInterval }, () => {\n  ${assertion}\n});`
    : assertion;
}

function toPlainScript(typescript: string): string {
  const { code } = transform(typescript, { transforms: ["typescript"], disableESTransforms: true });
  return code
    .replace(/^export /gm, "")
    .replace(/[ ;]+$/gm, (ending) => (ending.startsWith(";") ? ";" : ""))
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^(?=.)/gm, "  ");
}

function buildEvent(listen: "prerequest" | "test", script: string): object {
  return { listen, script: { type: "text/javascript", exec: script.trimEnd().split("\n") } };
}
