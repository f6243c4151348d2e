/// <reference path="../template/mustache-files.d.ts" />
import { transform } from "sucrase";
import { CodeWriter } from "../exported/code-writer.ts";
import { buildFindingView } from "../exported/findings/finding-view.ts";
import type { ExportedFinding } from "../exported/findings/model.ts";
import type { ExportedTest, Slot } from "../exported/model.ts";
import { camelCase } from "../exported/names.ts";
import { buildSetUpView } from "../exported/set-up-view.ts";
import { escapeComment, TYPESCRIPT } from "../exported/syntax.ts";
import type { TestExporter } from "../exported/test-exporter.ts";
import { listCredentials, listKindRequests, listVariables } from "../exported/uses.ts";
import { compileTemplate, createLambda } from "../template/renderer.ts";
import { TYPESCRIPT_TEXTS as texts } from "../template/sets/typescript/texts.ts";
import beforeRequest from "./before-request.mustache" with { type: "text" };
import plainCollection from "./collection.mustache" with { type: "text" };
import trackingCollection from "./tracking-collection.mustache" with { type: "text" };

const writer = new CodeWriter(TYPESCRIPT, { functionName: camelCase, hasFixtures: false });
const BEFORE_REQUEST = compileTemplate(beforeRequest, "postman", { texts });
const PLAIN_SCRIPT = "{ pm, setInterval, clearInterval }";
const SCRIPT = "{ pm, setInterval, clearInterval, setTimeout }";

/** What the script of a request may take from that of the collection. */
const HELPERS = [
  "compareWith",
  "cookieCredential",
  "credential",
  "expectNew",
  "fresh",
  "http",
  "play",
  "queryCredential",
  "skipIfMissing",
];
const HELPERS_OF_FINDINGS = [
  "assertStatus",
  "refuteContent",
  "refuteField",
  "refuteStatus",
  "setUp",
  "taken",
];

export interface ItemScripts {
  /** The Postman variable that stands in the request for each slot. */
  readonly variables: ReadonlyMap<Slot, string>;
  readonly skipReason: string | undefined;
}

/**
 * The collection's script defines `api` before each request. Unless the requests are only sent and
 * compared, it holds the TypeScript set's own code.
 */
export function buildCollectionEvents(
  exporter: TestExporter,
  { strictSetUp, findings }: { strictSetUp: boolean; findings?: string },
): object[] {
  if (exporter.isPlain) {
    return [buildEvent("prerequest", plainCollection)];
  }
  const view = {
    ...buildSetUpView(exporter, writer),
    options: { strictSetUp },
    escapeComment: createLambda(escapeComment),
  };
  const partials = ["requests", "tracking", findings === undefined ? "functions" : "symptoms"];
  const typed = compileTemplate(partials.map((name) => `{{> ${name}}}\n`).join("\n"), "postman", {
    texts,
  });
  const exports = [
    ...["afterRequest", "beforeRequest", "sessions", "skip", ...HELPERS],
    ...(findings === undefined ? ["assertStatus"] : HELPERS_OF_FINDINGS),
    ...view.functions.map(({ name }) => name),
  ];
  const sharedCode = toPlainScript(typed.render(view));
  return [
    buildEvent(
      "prerequest",
      compileTemplate(trackingCollection, "postman").render({ sharedCode, exports }),
    ),
  ];
}

export function buildTestEvents(
  test: ExportedTest,
  { variables, skipReason }: ItemScripts,
  isPlain: boolean,
): object[] {
  const setUp = writer.writeSetUp(test);
  const before = renderBefore(
    [...setUp.needs, setUp.cleanUp ?? []].flat().map(({ name }) => name),
    {
      ...setUp,
      script: isPlain ? PLAIN_SCRIPT : SCRIPT,
      prepares: !isPlain || variables.size > 0,
      control: test.control
        ? `async () => ${writer.writeInline(test.control)}`
        : test.control === null && "null",
      values: writeValues(variables, writer),
      credentials: writer.writeTexts(listVariables(test)),
      skipReason: skipReason && TYPESCRIPT.literal(skipReason),
    },
  );
  const after = buildEvent("test", writeAssertion(test, isPlain));
  return before.trim() === "" ? [after] : [buildEvent("prerequest", before), after];
}

/** Postman sends the last step itself. The script before it sends the others. */
export function buildFindingEvents(
  finding: ExportedFinding,
  { variables, skipReason }: ItemScripts,
): object[] {
  const view = buildFindingView(finding, writer);
  const steps = view.steps.map((step) =>
    step.variable === view.lastStep ? { ...step, request: null } : step,
  );
  const requests = finding.steps.flatMap(({ request, item }) => [
    request,
    ...listKindRequests(item),
  ]);
  const before = renderBefore([], {
    script: SCRIPT,
    prepares: true,
    finding: { ...view, steps, isPlainScript: true },
    values: writeValues(variables, view.writer),
    credentials: writer.writeTexts(listCredentials(requests)),
    skipReason: skipReason && TYPESCRIPT.literal(skipReason),
  });
  const known = view.known ? `, undefined, [${view.known}]` : "";
  return [
    buildEvent("prerequest", before),
    buildEvent("test", `api.afterRequest(${SCRIPT}, "The finding is mended"${known});`),
  ];
}

function renderBefore(functions: readonly string[], view: object): string {
  const body = BEFORE_REQUEST.render(view);
  const helpers = [...HELPERS, ...HELPERS_OF_FINDINGS].filter((name) =>
    new RegExp(`[ (]${name}\\(`).test(body),
  );
  return BEFORE_REQUEST.render({
    ...view,
    imports: [...new Set([...functions, ...helpers])].join(", "),
  });
}

function writeValues(variables: ItemScripts["variables"], inScope: CodeWriter) {
  return [...variables].map(([slot, name]) => ({ name, code: inScope.writeParts([slot]) }));
}

function writeAssertion({ statuses, known }: ExportedTest, isPlain: boolean): string {
  const [first] = statuses;
  const title = TYPESCRIPT.literal(
    `The status is ${statuses.join(", ").replace(/, (\w+)$/, " or $1")}`,
  );
  if (!isPlain) {
    const check = `(response) => api.assertStatus(response, ${writer.writeStatuses(statuses)})`;
    return `api.afterRequest(${SCRIPT}, ${title}, ${check}${known ? `, [${writer.writeKnown(known)}]` : ""});`;
  }
  const pattern = statuses.map((status) => String(status).replace("xx", "..")).join("|");
  const check =
    statuses.length === 1 && typeof first === "number"
      ? `pm.response.to.have.status(${first})`
      : `pm.expect(String(pm.response.code)).to.match(/^(${pattern})$/)`;
  return `pm.test(${title}, () => ${check});`;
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
